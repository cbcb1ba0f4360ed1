import { Random as Generator } from '../../../scripts/random.js';

/** Gives numbers from 0 up to 1. */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  const generator = new Generator(seed);
  return () => generator.fraction();
}
