/** Gives numbers from 0 up to 1. */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  let state = seed >>> 0;
  const next: Random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  // Neighbouring seeds begin with neighbouring numbers.
  for (let turn = 0; turn < 4; turn++) next();
  return next;
}
