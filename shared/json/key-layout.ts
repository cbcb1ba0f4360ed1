const MOST_LAYOUTS = 5000;
const MOST_KEYS = 100;
/** Keys that are the same as bytes and as text, so that one can be checked against the other. */
const PLAIN_KEY = /^[ !#-[\]-~]{0,64}$/;

let count = 0;

/**
 * The keys that an object has had so far. Records repeat their layouts, so the parser can guess each
 * key from the one before, and objects alike share one list of keys, by which converters know them.
 * Only speed depends on any of this.
 */
export class KeyLayout {
  /** The last key and its closing quote. */
  readonly written: Uint8Array;
  /** What came next the last time. */
  likely: KeyLayout | undefined;
  /** Where the layouts of the objects under the last key start. */
  private inner: KeyLayout | undefined;
  private next: Map<string, KeyLayout> | undefined;

  constructor(readonly keys: string[]) {
    this.written = Uint8Array.from(`${keys.at(-1) ?? ''}"`, (character) => character.charCodeAt(0));
    count++;
  }

  /** The layout with one more key, or undefined where keys look like data. */
  after(key: string): KeyLayout | undefined {
    let layout = this.next?.get(key);
    if (!layout) {
      if (count >= MOST_LAYOUTS || this.keys.length >= MOST_KEYS || !PLAIN_KEY.test(key)) return undefined;
      // A copy, since a slice would keep its whole record alive.
      const own = Object.keys({ [key]: 0 })[0]!;
      (this.next ??= new Map()).set(own, (layout = new KeyLayout([...this.keys, own])));
    }
    return (this.likely = layout);
  }

  inside(): KeyLayout {
    return this.inner ?? (count < MOST_LAYOUTS ? (this.inner = new KeyLayout([])) : root);
  }
}

let root = new KeyLayout([]);
let usesWhileFull = 0;

/** Where a record's layout starts. Once full, they are all forgotten now and then, to make room for another feed's. */
export function firstLayout(): KeyLayout {
  if (count >= MOST_LAYOUTS && ++usesWhileFull > 10 * MOST_LAYOUTS) {
    count = usesWhileFull = 0;
    root = new KeyLayout([]);
  }
  return root;
}
