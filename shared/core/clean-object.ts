import { setKey } from '../json/js-values.js';
import { inObjectOrder, type MemberList } from '../json/member-list.js';
import { objectFor } from '../json/object-for.js';
import type { RawObject } from '../json/raw.js';
import type { Tracker } from './tracker.js';

/**
 * The clean form of an object whose keys come from the data. To make a JavaScript object of many keys and list
 * them again takes longer than all the rest, so members that only the writer will see stay a list.
 */
export function cleanObject(raw: RawObject, members: MemberList, tracker: Tracker): unknown {
  if (tracker.onlyWritten) return inObjectOrder(members);
  const { keys, values } = members;
  const object = objectFor(raw);
  for (let i = 0; i < keys.length; i++) if (values[i] !== undefined) setKey(object, keys[i]!, values[i]);
  return object;
}
