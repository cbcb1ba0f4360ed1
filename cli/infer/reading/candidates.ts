import { looseKey } from '../../../shared/fields/key-index.js';
import type { Raw, RawObject } from '../../../shared/json/raw.js';
import { valueInText, type TextReading } from '../shape/in-text.js';
import { commonest, isObject, isText, patternOf, share } from '../shape/values.js';
import { besideOf, pathText } from './beside.js';
import { areRows, findNames, hasHeader } from './find-columns.js';

const DEEPEST = 5;
const MOST_KEYS = 60;
/** How many members of one shape it takes to believe that names are data, where they do not look it. */
const MANY_MEMBERS = 12;

/** A place in the top-level values where the records may be. */
export interface Candidate {
  keys: string[];
  /** What follows the keys in the path: `[*]` to enter text, or a `*` for records under keys of their own. */
  ending: '' | '[*]' | '*' | '*[*]';
  /** For rows: what names their cells. */
  columns?: 'header' | string[];
}

export function recordsPath({ keys, ending }: Candidate): string {
  const path = pathText(keys);
  return `${path}${path !== '' && ending.startsWith('*') ? '.' : ''}${ending}`;
}

/** The records that a candidate finds in a value, or undefined if its path is not there. */
export function itemsAt(
  value: Raw,
  { keys, ending, columns }: Candidate,
  reading: TextReading,
): Raw[] | undefined {
  let at: Raw | undefined = value;
  for (const key of keys) {
    const inner: Raw | undefined = at === undefined ? at : opened(at, reading);
    at = inner && isObject(inner) ? inner.get(key) : undefined;
  }
  if (at === undefined || at === null) return undefined;
  const found = ending === '' ? at : opened(at, reading);
  const lists = ending.startsWith('*') && isObject(found) ? found.values : [found];
  const items = ending === '*' && isObject(found) ? lists : (lists.flat() as Raw[]);
  return share(items, columns ? Array.isArray : isObject) >= 0.9 || items.length === 0 ? items : undefined;
}

/** Every list of records in an envelope, and what stands for one. */
export function* candidatesIn(envelope: RawObject, reading: TextReading): Generator<Candidate> {
  function* below(object: RawObject, above: string[]): Generator<Candidate> {
    const ending = keyedEnding(object);
    if (ending) return yield { keys: above, ending };
    for (const [i, key] of object.keys.slice(0, MOST_KEYS).entries()) {
      const keys = [...above, key];
      const value = opened(object.values[i]!, reading);
      const ending = isText(object.values[i]!) ? '[*]' : '';
      if (Array.isArray(value) && areRows(value)) {
        const columns = findNames(envelope, value) ?? (hasHeader(value) ? 'header' : undefined);
        if (columns) yield { keys, ending, columns };
      } else if (Array.isArray(value)) {
        if (value.length === 0 || value.some(isObject)) yield { keys, ending };
      } else if (isObject(value) && ending === '' && isListOfOne(envelope, keys, object, reading)) {
        yield { keys, ending };
      } else if (isObject(value) && keys.length < DEEPEST) {
        yield* below(value, keys);
      }
    }
  }
  yield* below(envelope, []);
}

function opened(value: Raw, reading: TextReading): Raw {
  return (isText(value) ? valueInText(value, reading) : undefined) ?? value;
}

/** XML's converters write a list of one as its item: `{ "tags": { "tag": {…} } }`. */
function isListOfOne(envelope: RawObject, keys: string[], parent: RawObject, reading: TextReading): boolean {
  const [outer, own] = keys.slice(-2).map(looseKey);
  if (own === undefined || /^[@#]/.test(own)) return false;
  if (parent.keys.some((key) => key !== keys.at(-1) && !/^[@#]/.test(key))) return false;
  const isPlural = outer !== own && outer!.includes(own.replace(/y$/, '')) && /(?:s|list)$/.test(outer!);
  const isPaged = (): boolean =>
    besideOf(envelope, keys, reading).some(
      ({ keys: way, sense }) => sense === 'paging' && way.some((key) => key.startsWith('@')),
    );
  return isPlural || isPaged();
}

/** How to go on where an object's members are all records, or lists of them, under keys that are data. */
function keyedEnding({ keys, values }: RawObject): '*' | '*[*]' | undefined {
  const areLists = values.every(Array.isArray);
  const items = areLists ? (values.flat() as Raw[]) : values;
  if (keys.length < 2 || items.length < 3 || !items.every(isObject)) return undefined;
  const layout = commonest(items.map((item) => item.keys.join())).split(',');
  const isAlike = (item: RawObject): boolean => share(layout, (key) => item.keys.includes(key)) >= 0.75;
  if (layout[0] === '' || share(items, isAlike) < 0.9) return undefined;
  const areIds = share(keys, (key) => /\d/.test(key) || patternOf(key) === 'hex9') >= 0.75;
  // Lists under a few words, such as `added` and `removed`, are parts of one record.
  return areIds || keys.length >= MANY_MEMBERS || (areLists && items.length >= 4 * MANY_MEMBERS)
    ? areLists
      ? '*[*]'
      : '*'
    : undefined;
}
