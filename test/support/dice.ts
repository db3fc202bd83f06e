/** Seeded choices (mulberry32). Steps depend on the reference's state, so they are drawn one at a time. */
export function diceOf(seed) {
  let state = seed;
  function fraction() {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  const chance = (odds) => fraction() < odds;
  const pick = (choices) => choices[Math.floor(fraction() * choices.length)];
  return {
    chance,
    pick,
    shuffled: (choices) =>
      choices
        .map((choice) => [fraction(), choice])
        .sort(([a], [b]) => a - b)
        .map(([, choice]) => choice),
    some: (choices, odds = 0.5) => choices.filter(() => chance(odds)),
    /** The fields, or none: for spreading into a body. */
    maybe: (odds, fields) => (chance(odds) ? fields : {}),
    weighted: (table) => pick(Object.keys(table).flatMap((name) => Array(table[name].weight).fill(name))),
  };
}
