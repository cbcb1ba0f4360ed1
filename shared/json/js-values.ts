import { ExactNumber } from './exact-number.js';
import { MemberList } from './member-list.js';
import { objectFor } from './object-for.js';
import { parseText } from './parser.js';
import { RawObject, type Raw } from './raw.js';
import { ParseFailure, STRICT } from './syntax.js';

/** Any JSON value. A number whose digits a JavaScript number would change is an `ExactNumber`. */
export type Json = string | number | boolean | null | ExactNumber | Json[] | { [key: string]: Json };

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Sets a key that comes from data, and so may be `__proto__`. */
export function setKey(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A fresh copy in plain objects. Of a repeated key, the last value stands. */
export function toPlain(raw: Raw): Json {
  if (Array.isArray(raw)) return raw.map(toPlain);
  if (!(raw instanceof RawObject)) return raw;
  const plain = objectFor<Json>(raw);
  raw.keys.forEach((key, i) => setKey(plain, key, toPlain(raw.values[i]!)));
  return plain;
}

/** Like `JSON.parse`, but numbers keep their digits. Its depth allows for a record inside a packed message. */
export function parseExactJson(text: string): Json {
  const raw = parseText(text, { ...STRICT, depth: 4 * STRICT.depth });
  if (raw instanceof ParseFailure) throw new SyntaxError(raw.message);
  return toPlain(raw);
}

/** The raw form of a value that `notJson` passes. */
export function toRaw(value: Json): Raw {
  if (Array.isArray(value)) return value.map(toRaw);
  if (!isRecord(value)) return value as Raw;
  const members = Object.entries(value as Record<string, Json>).filter(([, member]) => member !== undefined);
  return RawObject.of(members.map(([key, member]) => [key, toRaw(member)]));
}

/** A copy for the writer, whose keys need not be listed again. What is no JSON stays in it, for `notJson` to name. */
export function toMemberLists(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  const within = new Set<unknown>();
  const copy = (one: unknown): unknown => {
    if (!Array.isArray(one) && !isRecord(one)) return one;
    if (within.has(one) || within.size > STRICT.depth) return one;
    within.add(one);
    const keys = Array.isArray(one) ? undefined : Object.keys(one);
    const copied = keys
      ? new MemberList(
          keys,
          keys.map((key) => copy((one as Record<string, unknown>)[key])),
        )
      : (one as unknown[]).map(copy);
    within.delete(one);
    return copied;
  };
  return copy(value);
}

/** Names the part of a value from user code that JSON cannot carry, if there is one. */
export function notJson(value: unknown, depth = 0): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : String(value);
  if (
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    value === null ||
    value instanceof ExactNumber
  )
    return undefined;
  if (typeof value !== 'object') return value === undefined ? 'undefined' : `a ${typeof value}`;
  if (depth > STRICT.depth) return 'a cycle, or nesting that is too deep';
  let fault: string | undefined;
  if (value instanceof MemberList) {
    for (const member of value.values)
      if (member !== undefined && (fault = notJson(member, depth + 1))) break;
  } else if (Array.isArray(value)) {
    for (const item of value) if ((fault = notJson(item, depth + 1))) break;
  } else if (isRecord(value)) {
    // With many keys, `Object.values` takes three times as long.
    for (const key in value) {
      const member = value[key];
      if (member !== undefined && (fault = notJson(member, depth + 1))) break;
    }
  } else {
    fault = `a ${value.constructor?.name ?? 'class instance'}`;
  }
  return fault;
}
