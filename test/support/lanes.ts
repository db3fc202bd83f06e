/** Makes `count` things, five at a time: on a busy machine, a longer queue outlasts the wait for a connection. */
export async function inLanes(count, make) {
  const made = [];
  await Promise.all(
    [0, 1, 2, 3, 4].map(async (lane) => {
      for (let index = lane; index < count; index += 5) made[index] = await make(index);
    }),
  );
  return made;
}
