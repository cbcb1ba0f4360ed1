import { unitAt } from './strings.js';

const FEW_KEYS = 8;
/** Far more than chance gives in a table that is half empty. */
const MOST_PROBES = 200;

/** Whether a key is there twice. For thousands of keys, a `Set` takes twice as long and leaves megabytes of garbage. */
export function hasRepeats(keys: readonly string[]): boolean {
  if (keys.length <= FEW_KEYS) return keys.some((key, i) => i > 0 && keys.indexOf(key) < i);
  const shift = Math.clz32(keys.length) - 1;
  // Each slot is 0, or one more than the position of a key.
  const slots = new Int32Array(2 ** (32 - shift));
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i]!;
    let at = hashOf(key) >>> shift;
    for (let probes = 0; slots[at] !== 0; at = (at + 1) & (slots.length - 1)) {
      if (keys[slots[at]! - 1] === key) return true;
      if (++probes > MOST_PROBES) return new Set(keys).size < keys.length;
    }
    slots[at] = i + 1;
  }
  return false;
}

function hashOf(key: string): number {
  let hash = key.length;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ unitAt(key, i), 0x9e3779b1);
  return hash;
}
