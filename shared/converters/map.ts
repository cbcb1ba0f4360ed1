import { SPOILT } from '../core/catching.js';
import { cleanObject } from '../core/clean-object.js';
import { Converter, innerNode } from '../core/converter.js';
import { MapKey } from '../core/counters.js';
import { embedded } from '../core/embedded.js';
import { FAIL, type Fail } from '../core/fail.js';
import { convert } from '../core/node.js';
import { settleAny, settleCollection, settleObject } from '../core/settle.js';
import type { FeedRules, Tracker } from '../core/tracker.js';
import { KeyIndex, Matches, withoutRepeats } from '../fields/key-index.js';
import { base64Hint } from '../json/hints.js';
import { MemberList } from '../json/member-list.js';
import { nothingHint } from '../json/nothing.js';
import { isNumbered, isScalar, RawObject, type Raw } from '../json/raw.js';
import { checkOptions, oneOf } from '../option-checks.js';

interface MapOptions {
  /**
   * What an array stands for. `positions`: the keys are `"0"`, `"1"` and so on. `pairs`: each item is
   * `[key, value]`, or an object with `value` and either `key` or `name`.
   */
  arrays?: 'positions' | 'pairs';
}

const expected = 'a map';
const NO_MARKUP: Pick<FeedRules, 'isMarkup' | 'dataKey'> = {};
const ONE_PAIR = 'It may be one pair, or several entries: ask for pairs always in a list.';
const NUMBERED_PAIRS =
  'It may be a list of pairs, or entries with numbers for keys. For the first, use c.list(c.json()).pipe(c.map(…)).';

/** An object whose keys are data, with every value converted alike. `[]` is an empty one. */
export function map<T>(
  value: Converter<T>,
  options: MapOptions = {},
): Converter<Record<string, Exclude<T, undefined>>> {
  const node = innerNode('c.map()', 'the value', value);
  checkOptions('c.map()', options, { arrays: oneOf('positions', 'pairs') });
  const { arrays } = options;

  function objectOf(written: Raw, tracker: Tracker): RawObject | Fail {
    const raw = typeof written === 'string' ? embedded(written, '[{', tracker) : written;
    if (raw instanceof RawObject && arrays === 'pairs') {
      if (isPair(raw)) return tracker.unexpected('ambiguous', expected, raw, ONE_PAIR);
      if (isNumbered(raw) && raw.values.length > 0 && raw.values.every(isPair))
        return tracker.unexpected('ambiguous', expected, raw, NUMBERED_PAIRS);
    }
    if (raw === FAIL || raw instanceof RawObject) return raw;
    if (!Array.isArray(raw)) return tracker.wrongType(expected, raw, nothingHint(raw) ?? base64Hint(raw));
    if (arrays || raw.length === 0) {
      tracker.coerced(raw.length === 0 ? 'empty_list' : 'from_list');
      return arrays === 'pairs' ? fromPairs(raw, tracker) : new RawObject([...raw.keys()].map(String), raw);
    }
    const only = settleObject(raw, tracker);
    if (only === FAIL || (only instanceof RawObject && !isPair(only))) return only;
    return tracker.wrongType(
      expected,
      raw,
      "Say what a list stands for with the `arrays` option: 'pairs' or 'positions'.",
    );
  }

  function convertRepeated(found: Matches, tracker: Tracker): unknown {
    const join = (): Raw | Fail => found.value(tracker, node.collects());
    const member = node.catches() ? tracker.attempt(join) : join();
    if (member !== FAIL) return convert(node, member, tracker);
    return node.catches() ? node.convert(SPOILT, tracker) : FAIL;
  }

  return new Converter({
    expected,
    settle(written, tracker) {
      const raw = settleCollection(written, tracker);
      const isBoxedAbsent = !arrays && Array.isArray(raw) && raw.length === 1 && raw[0] === null;
      return isBoxedAbsent ? undefined : raw;
    },
    convert(raw, tracker) {
      const object = objectOf(raw, tracker);
      if (object === FAIL) return FAIL;
      // The format puts no key of its own among pairs.
      const { isMarkup, dataKey } = arrays && Array.isArray(raw) ? NO_MARKUP : tracker.rules;
      let failed = false;
      const { keys, values } = withoutRepeats(object);
      const clean = new Array<unknown>(keys.length);
      for (let i = 0; i < keys.length; i++) {
        const key = keys[i]!;
        const found = values[i]!;
        if (isMarkup?.(key)) {
          if (key === dataKey) tracker.counters.unknownField([...tracker.path, key]);
          continue;
        }
        tracker.path.push(new MapKey(key));
        const converted =
          found instanceof Matches ? convertRepeated(found, tracker) : convert(node, found, tracker);
        tracker.path.pop();
        if (converted === FAIL) failed = true;
        else clean[i] = converted;
      }
      return failed ? FAIL : cleanObject(object, new MemberList(keys, clean), tracker);
    },
    schema: (scope) => ({ type: 'object', additionalProperties: node.schema(scope) }),
    children: () => [node],
    arrayDepth: () => (arrays === 'pairs' ? 2 : arrays ? 1 : 0),
  });
}

const pairIndex = new KeyIndex();
const [KEY, NAME, VALUE] = ['key', 'name', 'value'].map((name) => pairIndex.slot(name)) as [
  number,
  number,
  number,
];

function isPair(raw: Raw): boolean {
  if (!(raw instanceof RawObject)) return false;
  const found = pairIndex.match(raw);
  return found[VALUE] !== undefined && (found[KEY] !== undefined || found[NAME] !== undefined);
}

function fromPairs(items: Raw[], tracker: Tracker): RawObject | Fail {
  const members: [string, Raw][] = [];
  for (const written of items) {
    const item = settleAny(written, tracker) ?? null;
    const pair = item === FAIL ? FAIL : item instanceof RawObject ? namedPair(item, tracker) : item;
    if (pair === FAIL) return FAIL;
    if (!Array.isArray(pair) || pair.length !== 2 || pair[0] === null || !isScalar(pair[0]!)) {
      return tracker.unexpected('type', 'pairs such as ["a", 1] or { "key": "a", "value": 1 }', item as Raw);
    }
    members.push([String(pair[0]), pair[1]!]);
  }
  return RawObject.of(members);
}

function namedPair(item: RawObject, tracker: Tracker): Raw[] | Fail {
  const found = pairIndex.match(item);
  for (const i of pairIndex.unmatched ?? [])
    tracker.counters.unknownField([...tracker.path, 0, item.keys[i]!]);
  if ((found[KEY] ?? null) !== null && found[NAME] !== undefined)
    tracker.counters.unknownField([...tracker.path, 0, 'name']);
  const pair = [found[KEY] ?? found[NAME], found[VALUE]].map((one) =>
    one instanceof Matches ? one.value(tracker, false) : (one ?? null),
  );
  return pair.includes(FAIL) ? FAIL : (pair as Raw[]);
}
