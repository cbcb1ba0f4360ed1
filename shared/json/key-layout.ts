import { ownCopy } from './strings.js';

const MOST_LAYOUTS = 5000;
const MOST_KEYS = 100;
/** Keys that are the same as bytes and as text, so that one can be checked against the other. */
const PLAIN_KEY = /^[ !#-[\]-~]{1,64}$/;

let count = 0;

/**
 * The keys that an object has had so far. Records repeat their layouts, so the parser and the writer can guess each
 * key from the one before, and objects alike share one list of keys, by which converters know them.
 * Only speed depends on any of this.
 */
export class KeyLayout {
  /** The last key. */
  readonly key: string;
  /** The length of `"key":`. */
  readonly size: number;
  /** The first four of those bytes, the last four, and those between by fours. They may overlap. */
  private readonly head: number;
  private readonly tail: number;
  private readonly middle: number[] = [];
  /** How many values the last object that started here had. */
  length = 0;
  /** What came next the last time. */
  likely: KeyLayout | undefined;
  /** Where the layouts of the objects under the last key start. */
  private inner: KeyLayout | undefined;
  private next: Map<string, KeyLayout> | undefined;

  constructor(readonly keys: string[]) {
    this.key = keys.at(-1) ?? '';
    this.size = this.key.length + 3;
    const written = Buffer.from(`"${this.key}":`.padEnd(4));
    this.head = written.readInt32LE(0);
    this.tail = written.readInt32LE(written.length - 4);
    for (let at = 4; at + 4 < this.size; at += 4) this.middle.push(written.readInt32LE(at));
    count++;
  }

  /** Whether `"key":` stands at `at`. There must be room for it. */
  isAt(view: DataView, at: number): boolean {
    const last = this.size - 4;
    for (let i = 4; i < last; i += 4)
      if (view.getInt32(at + i, true) !== this.middle[(i >> 2) - 1]) return false;
    return view.getInt32(at, true) === this.head && view.getInt32(at + last, true) === this.tail;
  }

  writeAt(view: DataView, at: number): void {
    const last = this.size - 4;
    view.setInt32(at, this.head, true);
    for (let i = 4; i < last; i += 4) view.setInt32(at + i, this.middle[(i >> 2) - 1]!, true);
    view.setInt32(at + last, this.tail, true);
  }

  /** The layout with one more key, or undefined where keys look like data. */
  after(key: string): KeyLayout | undefined {
    let layout = this.likely?.key === key ? this.likely : this.next?.get(key);
    if (!layout) {
      if (count >= MOST_LAYOUTS || this.keys.length >= MOST_KEYS || !PLAIN_KEY.test(key)) return undefined;
      const own = ownCopy(key);
      (this.next ??= new Map()).set(own, (layout = new KeyLayout([...this.keys, own])));
    }
    return (this.likely = layout);
  }

  inside(): KeyLayout {
    return this.inner ?? (count < MOST_LAYOUTS ? (this.inner = new KeyLayout([])) : roots.read);
  }
}

const newRoots = (): Record<'read' | 'written', KeyLayout> => ({
  read: new KeyLayout([]),
  written: new KeyLayout([]),
});
let roots = newRoots();
let usesWhileFull = 0;

/** Where a record's layout starts. Once full, they are all forgotten now and then, to make room for another feed's. */
export function firstLayout(side: 'read' | 'written'): KeyLayout {
  if (count >= MOST_LAYOUTS && ++usesWhileFull > 10 * MOST_LAYOUTS) {
    count = usesWhileFull = 0;
    roots = newRoots();
  }
  return side === 'read' ? roots.read : roots.written;
}
