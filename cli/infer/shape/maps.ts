import { isScalar, type Raw } from '../../../shared/json/raw.js';
import type { Column } from './columns.js';
import { commonest, groupBy, isObject, isText, kindOf, patternOf, share } from './values.js';

/** Nobody declares more fields than this. */
const MOST_FIELDS = 250;
/** A character that programs do not put in the name of a field. */
const UNLIKE_A_NAME = /(?<=.)[:/.@]/;

/** Why the keys of some objects are data rather than field names, or undefined if they are names. */
export function mapEvidence(columns: Column[], objects: number, isRecord: boolean): string | undefined {
  const count = columns.length;
  const fill = columns.reduce((sum, { cells }) => sum + cells.size, 0) / (count * objects);
  const evidence = `${count} different ${count === 1 ? 'key' : 'keys'}`;
  if (count > MOST_FIELDS && (fill < 0.5 || !isRecord)) return evidence;
  if (isRecord || count === 0) return undefined;

  const items = columns.map(
    ({ cells }) => [...cells.values()].flat().filter((value) => value !== null) as Raw[],
  );
  const kinds = items.flatMap((values) =>
    values.length === 0 ? [] : values.some(isObject) ? 'object' : commonest(values.map(kindOf)),
  );
  const ofObjects = kinds.length > 0 && kinds.every((kind) => kind === 'object');
  // Under a key or two, the samples may hold only the text that stands in an object's place.
  if (count >= 6 && share(kinds, (kind) => kind === 'object') >= 0.75 && sameShape(items))
    return `${evidence} with values of one shape`;
  if (!ofObjects && kinds.includes('object')) return undefined;
  const alike = ofObjects || share(kinds, (kind) => kind === commonest(kinds)) >= 0.85;

  const keys = columns.map(({ name }) => name);
  const hasCore = columns.some(({ cells }) => cells.size > 0.9 * objects);
  if (keys.every((key) => /^\d+$|^\d{4}-\d\d|^[A-Z]{1,2}\d+$/.test(key) || patternOf(key) === 'hex9'))
    return evidence;
  if (share(keys, (key) => /[^\p{L}_$@# -]/u.test(key)) > 0.5 && count >= 3 && !hasCore && fill < 0.6)
    return evidence;
  if (alike && count >= 6 && !hasCore && fill <= 1 / 3) return evidence;
  if (ofObjects && fill < 0.6 && share(innerKeys(items), (key) => UNLIKE_A_NAME.test(key)) > 0.75)
    return `${evidence}, each with a map`;
  if (mayBeMap(columns, items.flat(1) as Raw[], objects))
    return `${evidence} with values of one sort: if they are all that there can be, use c.object()`;
  const repeated = ofObjects && keys.every((key, i) => items[i]!.every((item) => repeatsKey(item, key)));
  return repeated ? `${evidence}, each repeated in its value` : undefined;
}

/** A few objects cannot prove a map. But an object would drop the keys that come later, so a sign of one is enough. */
function mayBeMap(columns: Column[], values: Raw[], objects: number): boolean {
  if (values.length === 0 || !values.every(isScalar) || new Set(values.map(kindOf)).size > 1) return false;
  const seenOnce = share(columns, ({ cells }) => cells.size === 1);
  if (seenOnce < 0.5) return false;
  if (share(columns, ({ name }) => UNLIKE_A_NAME.test(name)) > 0.5) return true;
  const patterns = values.map((value) => patternOf(String(value)));
  const usual = commonest(patterns);
  // Any two words are alike, so they show nothing. Nor does one object's numbers.
  const telling = isText(values[0]!) ? /9/.test(usual) && /[^a9 ]/.test(usual) : objects > 2;
  const varied = objects > 1 || columns.some(({ name }) => name.includes('-'));
  return columns.length >= 3 && telling && varied && share(patterns, (pattern) => pattern === usual) >= 0.6;
}

function innerKeys(items: Raw[][]): string[] {
  return items.flatMap((values) => values.filter(isObject).flatMap(({ keys }) => keys));
}

function repeatsKey(item: Raw, key: string): boolean {
  return (
    isObject(item) && item.values.some((value) => value !== null && isScalar(value) && String(value) === key)
  );
}

/** Whether nearly all the fields found under each key are found under most of the other keys too. */
function sameShape(items: Raw[][]): boolean {
  const fields = items
    .map((values) => values.filter(isObject).flatMap(({ keys }) => keys))
    .filter((keys) => keys.length > 0);
  const spread = groupBy(
    fields.flatMap((keys) => [...new Set(keys)]),
    (key) => key,
  );
  const usual = (keys: string[]): boolean =>
    share(keys, (key) => spread.get(key)!.length > fields.length / 2) >= 0.85;
  return share(fields, usual) >= 0.8;
}
