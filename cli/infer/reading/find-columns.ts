import { isNumber, isScalar, type Raw } from '../../../shared/json/raw.js';
import { columnNames } from '../../../shared/reader/records/column-names.js';
import { isObject, isText, kindOf, share } from '../shape/values.js';

const NAMES_KEY = /col|field|header|name|schema|key/i;
const DEEPEST = 3;

export function areRows(items: readonly Raw[]): items is Raw[][] {
  return items.length > 0 && items.every(Array.isArray);
}

/** Whether the first row is plainly names: all distinct words, above a column that holds no words. */
export function hasHeader([names, ...rows]: Raw[][]): boolean {
  if (!names || names.length < 2 || rows.length === 0 || new Set(names).size < names.length) return false;
  if (!names.every((name) => isText(name) && name.length <= 80 && isWord(name))) return false;
  if (share(rows, (row) => row.length <= names.length) < 0.9) return false;
  return names.some((_, at) => {
    const cells = rows
      .map((row) => row[at] ?? null)
      .filter((cell) => !['null', 'blank'].includes(kindOf(cell)));
    return cells.length > 0 && share(cells, (cell) => !isWord(cell)) >= 0.9;
  });
}

function isWord(cell: Raw): boolean {
  return (
    isText(cell) && /\p{L}/u.test(cell) && !/^(?:true|false|\d{4}-\d\d-\d\d.*|\S+@\S+|https?:.*)$/i.test(cell)
  );
}

/** The keys of the one list in an envelope that has a name for each cell of its rows. */
export function findNames(envelope: Raw, rows: Raw[][]): string[] | undefined {
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const found = [...listsIn(envelope, [])].filter(([keys, list]) => {
    const names = list.length === width && !list.some(isNumber) ? columnNames(list) : undefined;
    return names && new Set(names).size === width && NAMES_KEY.test(keys.at(-1)!);
  });
  return found.length === 1 ? found[0]![0] : undefined;
}

function* listsIn(raw: Raw, keys: string[]): Generator<[string[], Raw[]]> {
  if (Array.isArray(raw)) yield [keys, raw];
  if (raw === null || isScalar(raw) || !isObject(raw) || keys.length === DEEPEST) return;
  for (const [i, key] of raw.keys.entries()) yield* listsIn(raw.values[i]!, [...keys, key]);
}
