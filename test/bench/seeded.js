/** Repeatable random choices, from a linear congruential generator. */
export function seeded(seed) {
  let state = seed;
  const between = (low, high) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + Math.floor((state / 2 ** 32) * (high - low + 1));
  };
  return { between, pick: (items) => items[between(0, items.length - 1)] };
}
