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
  /** The length of `"key":`, and those bytes four at a time. The last word overlaps the one before. */
  readonly size: number;
  private readonly words: number[] = [];
  /** How many values the last object that started here had. */
  length = 0;
  /** What came next the last time. */
  likely: KeyLayout | undefined;
  /** Where the layouts of the objects under the last key start. */
  private inner: KeyLayout | undefined;
  private next: Map<string, KeyLayout> | undefined;

  constructor(readonly keys: string[]) {
    this.key = keys.at(-1) ?? '';
    const written = Buffer.from(`"${this.key}":`);
    this.size = written.length;
    for (let at = 0; at < this.size && this.size >= 4; at += 4)
      this.words.push(written.readInt32LE(Math.min(at, this.size - 4)));
    count++;
  }

  /** Whether `"key":` stands at `at`. There must be room for it. */
  isAt(view: DataView, at: number): boolean {
    const { words } = this;
    const last = words.length - 1;
    for (let i = 0; i < last; i++) if (view.getInt32(at + 4 * i, true) !== words[i]) return false;
    return view.getInt32(at + this.size - 4, true) === words[last];
  }

  writeAt(view: DataView, at: number): void {
    const { words } = this;
    const last = words.length - 1;
    for (let i = 0; i < last; i++) view.setInt32(at + 4 * i, words[i]!, true);
    view.setInt32(at + this.size - 4, words[last]!, true);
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
