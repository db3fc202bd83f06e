const LANES = 5;

/** Makes `count` things, a few at a time: on a busy machine, a longer queue outlasts the wait for a connection. */
export async function inLanes(count, make) {
  const made = [];
  await Promise.all(
    Array.from({ length: LANES }, async (_, lane) => {
      for (let index = lane; index < count; index += LANES) made[index] = await make(index);
    }),
  );
  return made;
}
