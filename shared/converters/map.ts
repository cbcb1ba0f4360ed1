import { Converter, innerNode } from '../core/converter.js';
import { MapKey } from '../core/counters.js';
import { KeyIndex, looseKey, Matches, withoutRepeats } from '../core/key-index.js';
import { convert, FAIL, type Fail } from '../core/node.js';
import type { Run } from '../core/run.js';
import { embedded, settleAny, settleCollection, settleObject } from '../core/settle.js';
import { checkOptions, oneOf } from '../definition.js';
import { setKey } from '../json/plain.js';
import { isScalar, RawObject, type Raw } from '../json/raw.js';

interface MapOptions {
  /**
   * What an array stands for. `positions`: the keys are `"0"`, `"1"` and so on. `pairs`: each item is
   * `[key, value]`, or an object with `value` and either `key` or `name`.
   */
  arrays?: 'positions' | 'pairs';
}

const expected = 'a map';

/** An object whose keys are data, with every value converted alike. `[]` is an empty one. */
export function map<T>(
  value: Converter<T>,
  options: MapOptions = {},
): Converter<Record<string, Exclude<T, undefined>>> {
  const node = innerNode('c.map()', 'the value', value);
  checkOptions('c.map()', options, { arrays: oneOf('positions', 'pairs') });
  const { arrays } = options;

  function objectOf(written: Raw, run: Run): RawObject | Fail {
    const raw =
      typeof written === 'string'
        ? embedded(written, arrays && /^\s*\[/.test(written) ? '[' : '{', run)
        : written;
    if (
      arrays === 'pairs' &&
      raw instanceof RawObject &&
      raw.keys.length === 2 &&
      raw.keys.map(looseKey).sort().join() === 'key,value'
    ) {
      return run.unexpected(
        'ambiguous',
        expected,
        raw,
        'It may be one pair, or two entries: ask for pairs always in a list.',
      );
    }
    if (raw === FAIL || raw instanceof RawObject) return raw;
    if (!Array.isArray(raw)) return run.wrongType(expected, raw);
    if (arrays || raw.length === 0) {
      run.coerced(raw.length === 0 ? 'empty_list' : 'from_list');
      return arrays === 'pairs' ? fromPairs(raw, run) : new RawObject([...raw.keys()].map(String), raw);
    }
    const only = settleObject(raw, run);
    if (only === FAIL || only instanceof RawObject) return only;
    return run.wrongType(
      expected,
      raw,
      "Say what a list stands for with the `arrays` option: 'pairs' or 'positions'.",
    );
  }

  return new Converter({
    expected,
    settle(written, run) {
      const raw = settleCollection(written, run);
      const isBoxedAbsent = !arrays && Array.isArray(raw) && raw.length === 1 && raw[0] === null;
      return isBoxedAbsent ? undefined : raw;
    },
    convert(raw, run) {
      const object = objectOf(raw, run);
      if (object === FAIL) return FAIL;
      const clean: Record<string, unknown> = {};
      let failed = false;
      const { keys, values } = withoutRepeats(object);
      for (let i = 0; i < keys.length; i++) {
        const key = keys[i]!;
        const found = values[i]!;
        if (run.rules.isMarkup?.(key)) continue;
        run.path.push(new MapKey(key));
        const member = found instanceof Matches ? found.value(run, node.collects()) : found;
        const converted = member === FAIL ? FAIL : convert(node, member, run);
        run.path.pop();
        if (converted === FAIL) failed = true;
        else if (converted !== undefined) setKey(clean, key, converted);
      }
      return failed ? FAIL : clean;
    },
    schema: (scope) => ({ type: 'object', additionalProperties: node.schema(scope) }),
    children: () => [node],
  });
}

const pairIndex = new KeyIndex();
const [KEY, NAME, VALUE] = ['key', 'name', 'value'].map((name) => pairIndex.slot(name)) as [
  number,
  number,
  number,
];

function fromPairs(items: Raw[], run: Run): RawObject | Fail {
  const members: [string, Raw][] = [];
  for (const written of items) {
    const item = settleAny(written, run) ?? null;
    const pair = item === FAIL ? FAIL : item instanceof RawObject ? namedPair(item, run) : item;
    if (pair === FAIL) return FAIL;
    if (!Array.isArray(pair) || pair.length !== 2 || pair[0] === null || !isScalar(pair[0]!)) {
      return run.unexpected('type', 'pairs such as ["a", 1] or { "key": "a", "value": 1 }', item as Raw);
    }
    members.push([String(pair[0]), pair[1]!]);
  }
  return RawObject.of(members);
}

function namedPair(item: RawObject, run: Run): Raw[] | Fail {
  const found = pairIndex.match(item);
  for (const i of pairIndex.unmatched ?? []) run.counters.unknownField([...run.path, 0, item.keys[i]!]);
  const pair = [found[KEY] ?? found[NAME], found[VALUE]].map((one) =>
    one instanceof Matches ? one.value(run, false) : (one ?? null),
  );
  return pair.includes(FAIL) ? FAIL : (pair as Raw[]);
}
