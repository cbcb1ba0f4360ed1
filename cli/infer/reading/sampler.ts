import type { Raw } from '../../../shared/json/raw.js';
import { isObject, kindOf, patternOf } from '../shape/values.js';

/** Up to this much text, every record is kept. */
const FREE_BYTES = 12 * 1024 * 1024;
/** Past that, only records that show something new, and at most this much in all. */
const MOST_BYTES = 3 * FREE_BYTES;
const MOST_KEYS = 300;
const MOST_TRAITS = 200;
const MOST_WORDS = 30;
const MOST_SPOTS = 50_000;

/** What has been seen at one path. Each set has its own cap, so that a busy one cannot crowd out another. */
class Spot {
  readonly kinds = new Set<string>();
  readonly spellings = new Set<string>();
  readonly words = new Set<string>();
  readonly below = new Map<string | undefined, Spot>();
}

/** Keeps a bounded set of records that shows every kind of value in a stream of any length. */
export class Sampler<T> {
  readonly kept: T[] = [];
  seen = 0;
  private bytes = 0;
  private spots = 0;
  private readonly root = new Spot();

  /** `keep` makes what is kept of the record. */
  add(record: Raw, size: number, keep: () => T): void {
    this.seen++;
    if (this.bytes < (this.notice(record, this.root) ? MOST_BYTES : FREE_BYTES)) {
      this.kept.push(keep());
      this.bytes += size;
    }
  }

  /** Tells whether the value shows anything new. */
  private notice(value: Raw, spot: Spot): boolean {
    let novel = remember(
      spot.kinds,
      Array.isArray(value) ? `list ${Math.min(2, value.length)}` : kindOf(value),
      Infinity,
    );
    if (Array.isArray(value)) {
      for (const item of value) novel = this.notice(item, this.spotAt(spot, undefined)) || novel;
    } else if (isObject(value)) {
      novel = remember(spot.spellings, value.keys.join().slice(0, 1000), MOST_TRAITS) || novel;
      value.keys.forEach(
        (key, i) => (novel = this.notice(value.values[i]!, this.spotAt(spot, key)) || novel),
      );
    } else {
      const text = String(value);
      const digits = /^-?(\d)(\d*)(?:\.(\d+))?$/.exec(text);
      const spelling = digits
        ? `${digits[1] === '0'} ${digits[2]!.length} ${digits[3]?.length}`
        : patternOf(text) + (/\b00\b/.test(text) ? '0' : '');
      novel = remember(spot.spellings, spelling, MOST_TRAITS) || novel;
      novel = (!digits && text.length <= 32 && remember(spot.words, text, MOST_WORDS)) || novel;
    }
    return novel;
  }

  /** Items share a spot, and so do the keys past the cap. */
  private spotAt(parent: Spot, key: string | undefined): Spot {
    const own = parent.below.has(key) || parent.below.size < MOST_KEYS ? key : undefined;
    let spot = parent.below.get(own);
    if (!spot && ++this.spots < MOST_SPOTS) parent.below.set(own, (spot = new Spot()));
    return spot ?? parent;
  }
}

function remember(traits: Set<string>, trait: string, most: number): boolean {
  if (traits.size >= most || traits.has(trait)) return false;
  traits.add(trait);
  return true;
}
