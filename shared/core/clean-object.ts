import { setKey } from '../json/js-values.js';
import { MemberList } from '../json/member-list.js';
import { objectFor } from '../json/object-for.js';
import type { RawObject } from '../json/raw.js';
import { unitAt } from '../json/strings.js';
import type { Tracker } from './tracker.js';

/**
 * The clean form of an object whose keys come from the data. To make a JavaScript object of many keys and list
 * them again takes longer than all the rest, so members that only the writer will see stay a list.
 */
export function cleanObject(raw: RawObject, members: MemberList, tracker: Tracker): unknown {
  const { keys, values } = members;
  // An object puts keys such as "404" first, and the bytes must be the same either way.
  if (tracker.onlyWritten && !keys.some(startsWithDigit)) return members;
  const object = objectFor(raw);
  for (let i = 0; i < keys.length; i++) if (values[i] !== undefined) setKey(object, keys[i]!, values[i]);
  return object;
}

function startsWithDigit(key: string): boolean {
  return key !== '' && unitAt(key, 0) >= 0x30 && unitAt(key, 0) <= 0x39;
}
