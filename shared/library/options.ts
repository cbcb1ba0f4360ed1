import type { Surroundings } from '../core/tracker.js';
import { parseLookupTable, type LookupTable } from '../engine/lookup-table.js';
import { checkOptions, mapOf, rules } from '../option-checks.js';
import { bytesOf, isTextOrBytes, type TextOrBytes } from './bytes.js';
import { tableNotGiven } from './prepared-shape.js';

/** What the pipeline would know of a drop, beside its content. */
export interface DropOptions {
  /** The drop's key, for `c.source.dropKey`. By default, `<feed name>/example.json`. */
  key?: string;
  /** The text of each file that a `c.lookup()` names. It is parsed once, for as long as the same text is passed. */
  lookups?: Readonly<Record<string, TextOrBytes>>;
}

const OPTIONS = {
  key: rules.text,
  lookups: mapOf({ expected: "a file's text or bytes", test: isTextOrBytes }),
};

/** @internal */
export function checkDropOptions(where: string, options: DropOptions): void {
  checkOptions(where, options, OPTIONS);
}

/** By converter or feed, and then by file: the table that it was given last. */
const lastTables = new WeakMap<object, Map<string, { content: TextOrBytes; table: LookupTable }>>();

/** @internal Throws `LookupError` if one of the files is not given, or cannot be read. */
export function tablesFor(
  shape: object,
  files: readonly string[],
  { lookups = {} }: DropOptions,
): Surroundings['lookups'] {
  let last = lastTables.get(shape);
  if (!last) lastTables.set(shape, (last = new Map()));
  const tables = new Map<string, LookupTable>();
  for (const file of files) {
    if (!Object.hasOwn(lookups, file)) throw tableNotGiven(file);
    const content = lookups[file]!;
    if (last.get(file)?.content !== content)
      last.set(file, { content, table: parseLookupTable(file, bytesOf(content)) });
    tables.set(file, last.get(file)!.table);
  }
  return tables;
}
