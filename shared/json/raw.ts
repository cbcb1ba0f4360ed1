import { sameNumber } from './digits.js';
import { ExactNumber } from './exact-number.js';

/** An object as it was written: keys in order, repeats included, and `__proto__` a key like any other. */
export class RawObject {
  constructor(
    /** Objects alike may share this list. */
    readonly keys: readonly string[],
    readonly values: Raw[],
  ) {}

  static of(members: readonly (readonly [string, Raw])[]): RawObject {
    return new RawObject(
      members.map(([key]) => key),
      members.map(([, value]) => value),
    );
  }

  /** The first value under exactly this key. */
  get(key: string): Raw | undefined {
    const at = this.keys.indexOf(key);
    return at < 0 ? undefined : this.values[at];
  }
}

/** An object whose keys look like data, such as ids: no other is likely to have them. Only speed depends on this. */
export class RawDictionary extends RawObject {}

/** A parsed value. A `number` prints as its source digits; any other number is an `ExactNumber`. */
export type Raw = string | number | boolean | null | ExactNumber | Raw[] | RawObject;

export function isNumber(raw: unknown): raw is number | ExactNumber {
  return typeof raw === 'number' || raw instanceof ExactNumber;
}

export function isScalar(raw: Raw): raw is string | number | boolean | ExactNumber {
  return typeof raw !== 'object' || raw instanceof ExactNumber;
}

/** Whether it is an object that stands for a list, having only numbers for keys. */
export function isNumbered(raw: Raw): boolean {
  return raw instanceof RawObject && raw.keys.every((key) => /^-?\d{1,40}$/.test(key));
}

/** The raw form of a number in JSON's spelling. */
export function rawNumber(text: string): number | ExactNumber {
  const value = Number(text);
  return String(value) === text ? value : new ExactNumber(text);
}

/** A scalar as a code or id, in which the number `1.0` is `1`. */
export function codeText(raw: string | number | boolean | ExactNumber): string {
  return raw instanceof ExactNumber ? raw.text.replace(/^(-?\d+)\.0+$/, '$1') : String(raw);
}

/** Whether two values are the same, key order and the spelling of numbers aside. */
export function sameRaw(a: Raw, b: Raw): boolean {
  if (a === b) return true;
  if (a instanceof ExactNumber || b instanceof ExactNumber)
    return isNumber(a) && isNumber(b) && sameNumber(String(a), String(b));
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => sameRaw(item, b[i]!));
  }
  if (!(a instanceof RawObject && b instanceof RawObject) || a.keys.length !== b.keys.length) return false;
  const inB = keyOrder(b);
  return keyOrder(a).every(
    (at, i) => a.keys[at] === b.keys[inB[i]!] && sameRaw(a.values[at]!, b.values[inB[i]!]!),
  );
}

function keyOrder({ keys }: RawObject): number[] {
  return [...keys.keys()].sort((x, y) => (keys[x]! < keys[y]! ? -1 : keys[x] === keys[y] ? 0 : 1));
}

const QUOTED_CHARACTERS = 60;

/** Users' text for a message: quoted, and cut short where it is long. */
export function quote(text: string): string {
  return text.length > QUOTED_CHARACTERS
    ? `${JSON.stringify(text.slice(0, QUOTED_CHARACTERS))}…`
    : JSON.stringify(text);
}

/** The first few of some names, for a message. */
export function quoteAll(texts: readonly string[], most = 12): string {
  const shown = texts.slice(0, most).map(quote).join(', ');
  return texts.length > most ? `${shown} and ${texts.length - most} more` : shown;
}

/** A value as a message names it. */
export function describe(raw: Raw): string {
  if (typeof raw === 'string') return quote(raw);
  if (Array.isArray(raw)) return raw.length === 0 ? 'an empty list' : `a list of ${raw.length}`;
  if (raw instanceof RawObject) {
    return raw.keys.length === 0 ? 'an empty object' : `an object with ${quoteAll(raw.keys, 4)}`;
  }
  const text = String(raw);
  return text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text;
}
