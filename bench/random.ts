/** From 0 up to 1. */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return ((state ^ (state >>> 16)) >>> 0) / 2 ** 32;
  };
}

export function pickerFor(random: Random): <T>(items: readonly T[]) => T {
  return (items) => items[Math.floor(random() * items.length)];
}
