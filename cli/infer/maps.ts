import { isScalar, type Raw } from '../../shared/json/raw.js';
import type { Column } from './columns.js';
import { commonest, groupBy, isObject, kindOf, patternOf, share } from './values.js';

/** Nobody declares more fields than this. */
const MOST_FIELDS = 250;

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
  const repeated = ofObjects && keys.every((key, i) => items[i]!.every((item) => repeatsKey(item, key)));
  return repeated ? `${evidence}, each repeated in its value` : undefined;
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
