import { byKey, looseKey, Matches } from '../../../shared/fields/key-index.js';
import { sameRaw, type Raw, type RawObject } from '../../../shared/json/raw.js';
import { commonest, groupBy } from './values.js';

/** One field across some objects. */
export interface Column {
  name: string;
  spellings: number;
  /** Its value, by the position of each object that has it. */
  cells: Map<number, Raw>;
}

/** The objects' fields, in order of first appearance. Keys that differ only in style are one field, unless an object has both. `_id` is not `id`. */
export function columnsOf(objects: readonly RawObject[], skip: (key: string) => boolean): Column[] {
  const cells = objects.flatMap((object, row) =>
    [...byKey(object)].flatMap(([key, found]) => (skip(key) ? [] : { row, key, value: valueOf(found) })),
  );
  return [...groupBy(cells, ({ key }) => `${key.startsWith('_')} ${looseKey(key)}`).values()]
    .flatMap((alike) =>
      new Set(alike.map(({ row }) => row)).size === alike.length
        ? [alike]
        : [...groupBy(alike, ({ key }) => key).values()],
    )
    .map((group) => {
      const keys = group.map(({ key }) => key);
      return {
        name: commonest(keys),
        spellings: new Set(keys).size,
        cells: new Map(group.map(({ row, value }) => [row, value])),
      };
    });
}

/** A key repeated with different values is a list. */
function valueOf(found: Raw | Matches): Raw {
  if (!(found instanceof Matches)) return found;
  const first = found.values[0]!;
  return found.values.every((value) => sameRaw(value, first)) ? first : (found.values.flat() as Raw[]);
}
