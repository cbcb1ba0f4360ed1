import { RawDictionary, type RawObject } from './raw.js';
import { unitAt } from './strings.js';

type Members = Record<string, unknown>;

/** An empty object to copy a raw one into. It is `{}`, but in the inner form that suits those keys. */
export function objectFor<Value>(raw: RawObject): Record<string, Value> {
  const { keys } = raw;
  let object: Members = {};
  if (keys.some((key) => unitAt(key, 0) <= 0x39 && Number(key) > keys.length)) {
    // To V8 "404" is a position, with room for all before it, unless the object has had one too far off for that.
    object = { 1_000_000_000: 0 };
    delete object[1_000_000_000];
  } else if (raw instanceof RawDictionary) {
    // V8 makes a class for each new list of keys, unless the object has lost a key other than its last.
    object = { a: 0, b: 0 };
    delete object.a;
    delete object.b;
  }
  return object as Record<string, Value>;
}
