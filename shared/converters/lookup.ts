import { Converter, innerNode } from '../core/converter.js';
import { FAIL } from '../core/fail.js';
import { LookupError } from '../core/lookup-error.js';
import { convert, makeNode } from '../core/node.js';
import { settleScalar } from '../core/settle.js';
import { pathOrigins } from '../core/sources.js';
import { Tracker, STOP } from '../core/tracker.js';
import { LoneField } from '../fields/field.js';
import { toPlain } from '../json/js-values.js';
import { codeText, isScalar, quote, RawObject, sameRaw, type Raw } from '../json/raw.js';
import { writeJson } from '../json/writer.js';
import { check, checkOptions, refuse, rules } from '../option-checks.js';

interface LookupOptions {
  /** The path of the id in each row, where the file is a list of rows. Without it, the file is one object from id to row. */
  key?: string;
}

interface Row {
  raw: Raw;
  /** Whether a different row has the same id. */
  contested: boolean;
  size?: number;
}

const where = 'c.lookup()';
const expected = 'an id';

/** The row of `lookups/<file>` that an id refers to, converted by `row`. `1` and `"1"` are the same id. */
export function lookup<T>(file: string, row: Converter<T>, options: LookupOptions = {}): Converter<T> {
  check(where, 'the file', file, rules.text);
  if (file.split('/').some((name) => /^\.{0,2}$|[\\\p{Cc}]/u.test(name)))
    refuse(where, `"${file}" is not a file under lookups/. Give a name such as "units.json".`);
  const node = innerNode(where, 'the row', row);
  checkOptions(where, options, { key: rules.text });
  const readId = options.key === undefined ? undefined : idReader(options.key);
  const indexes = new WeakMap<object, Map<string, Row>>();

  function indexOf(tracker: Tracker): Map<string, Row> {
    const table = tracker.around.lookups.get(file);
    if (!table) throw new LookupError(file, 'is missing. Put it there, then replay the drop.');
    let index = indexes.get(table);
    if (!index)
      indexes.set(
        table,
        (index = buildIndex(file, table.rows, readId, new Tracker(tracker.rules, tracker.around))),
      );
    return index;
  }

  return new Converter({
    expected,
    settle: settleScalar,
    convert(raw, tracker) {
      if (!isScalar(raw)) return tracker.wrongType(expected, raw);
      const found = indexOf(tracker).get(codeText(raw));
      if (!found)
        return tracker.unexpected(
          'lookup',
          `an id from lookups/${file}`,
          raw,
          'Add its row, then replay the drop.',
        );
      if (found.contested)
        return tracker.fail(
          'lookup',
          `lookups/${file} has different rows for the id ${quote(codeText(raw))}. Remove all but one.`,
        );
      tracker.expand((found.size ??= writeJson(toPlain(found.raw)).length));
      return convert(node, found.raw, tracker);
    },
    schema: (scope) => node.schema(scope),
    children: () => [node],
    omits: node.omits,
    needs: { lookup: { file, prepare: indexOf } },
  });
}

function idReader(key: string): (row: Raw, tracker: Tracker) => unknown {
  const node = makeNode({
    expected,
    origins: pathOrigins(where, 'path', key),
    settle: settleScalar,
    convert: (raw) => (isScalar(raw) ? codeText(raw) : FAIL),
    schema: () => ({}),
  });
  const field = new LoneField(key, node);
  return (object, tracker) => {
    if (!(object instanceof RawObject)) return FAIL;
    try {
      return field.read(object, tracker);
    } catch (signal) {
      if (signal !== STOP) throw signal;
      return FAIL;
    }
  };
}

function buildIndex(
  file: string,
  values: Raw[],
  readId: ReturnType<typeof idReader> | undefined,
  tracker: Tracker,
): Map<string, Row> {
  const index = new Map<string, Row>();
  const add = (id: string, raw: Raw): void => {
    const before = index.get(id);
    if (before) before.contested ||= !sameRaw(before.raw, raw);
    else index.set(id, { raw, contested: false });
  };
  const rows = tracker.rules.rewrite ? values.map(tracker.rules.rewrite) : values;
  if (!readId) {
    const [only] = rows;
    if (rows.length !== 1 || !(only instanceof RawObject))
      throw new LookupError(
        file,
        'is not one object from id to row. For a list of rows, give c.lookup() the `key` option.',
      );
    only.keys.forEach((id, i) => add(id, only.values[i]!));
    return index;
  }
  rows.forEach((raw, i) => {
    const id = readId(raw, tracker);
    if (typeof id !== 'string')
      throw new LookupError(
        file,
        `has no id in row ${i + 1}. Mend the row, or the \`key\` option of c.lookup().`,
      );
    add(id, raw);
  });
  return index;
}
