import { syntaxOf } from '../../../shared/feed/syntax-options.js';
import type { Raw } from '../../../shared/json/raw.js';
import { Unreadable } from '../../../shared/reader/records/parse-frame.js';
import { isObject } from '../shape/values.js';
import { readText, type Notation } from './find-notation.js';
import type { Opening } from './find-records.js';
import type { Head } from './samples.js';
import { sketch } from './sketch.js';

const REJECT_KEYS = ['source', 'index', 'line', 'column', 'raw', 'issues'];
const RECEIPT_KEYS = ['source', 'feed', 'read', 'clean', 'rejected', 'coercions', 'unknownFields'];

/** The top-level values of a head. Where the bulk of it is one value that is damaged or cut off, its outline. */
export function openingOf({ name, text, cut }: Head, notation: Notation): Opening {
  const values = readText(text, notation, 'values').filter(({ value }) => !(value instanceof Unreadable));
  const isRead = values.reduce((sum, { frame }) => sum + frame.length, 0) > text.length / 2;
  const outline =
    isRead || values[0]?.frame.line === 1 || syntaxOf('', notation).syntax.linePrefix
      ? undefined
      : sketch(text.toString());
  return outline === undefined
    ? { name, values: values.map(({ value }) => value as Raw), cut: false }
    : { name, values: [outline], cut };
}

/** What a text holds, if it is what oneshape itself wrote about other drops. */
export function ownOutput({ values }: Opening): 'rejects' | 'receipts' | undefined {
  const records = values.flat() as Raw[];
  const allHave = (keys: string[]): boolean =>
    records.length > 0 &&
    records.every((one) => isObject(one) && keys.every((key) => one.keys.includes(key)));
  return allHave(REJECT_KEYS) ? 'rejects' : allHave(RECEIPT_KEYS) ? 'receipts' : undefined;
}
