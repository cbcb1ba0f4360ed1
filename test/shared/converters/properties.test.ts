import fc from 'fast-check';
import { c } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { FAIL } from '../../../shared/core/fail.js';
import { convert } from '../../../shared/core/node.js';
import { Tracker, STOP } from '../../../shared/core/tracker.js';
import { FrameSurroundings } from '../../../shared/engine/surroundings.js';
import { parseText } from '../../../shared/json/parser.js';
import { JSON5 } from '../../../shared/json/syntax.js';
import { writeJson } from '../../../shared/json/writer.js';
import { feedOf } from '../../support/convert.js';

const item = c.object({ a: c.int().optional(), b: c.list(c.string()).default([]) }, { shorthand: 'a' });
const core = {
  string: c.string(),
  int: c.int(),
  number: c.number(),
  decimal: c.decimal(),
  money: c.decimal({ scale: 2, round: 'half-even' }),
  boolean: c.boolean(),
  timestamp: c.timestamp({ zone: 'Asia/Tehran' }),
  date: c.date(),
  enum: c.enum(['a', 'yes']),
  json: c.json(),
  list: c.list(c.string(), { split: ',' }),
  lists: c.list(c.list(c.json())),
  map: c.map(c.json()),
  object: item,
  tagged: c.tagged('kind', { a: item, 1: item }),
};
const tree = c
  .byType({ array: c.list(c.lazy(() => tree)), object: c.map(c.lazy(() => tree)), string: c.redacted() })
  .optional();
const others = {
  tree,
  flags: c.flags({ a: 1, b: 2 }),
  pairs: c.map(c.json(), { arrays: 'pairs' }),
  merged: c.object({ a: c.json() }, { arrays: 'merge', unknown: 'keep' }),
  local: c.number({ locale: 'de-CH' }),
  shaped: c.json({ renameKeys: 'camelCase', flatten: '_', urlDecode: true }),
  epoch: c.timestamp({ epoch: 'us', formats: ['yyyyMMdd'] }),
  wrapper: c.tagged('kind', { a: item }, { by: 'wrapper', fallback: item }),
  fields: c.byFields([item, c.object({ kind: c.json() })]),
  paths: c.object({ x: c.json().from('a.b', 'a[0].a', 'b[kind=a]', c.source.otherValue, c.source.self) }),
  meddling: c.object({
    a: c.custom(
      (value, { parent }) => (Object.assign(parent, { b: 1 }), Array.isArray(value) && value.push(1), value),
    ),
  }),
};

const key = fc.constantFrom(
  'a',
  'A',
  'b',
  'kind',
  '0',
  '1',
  '__proto__',
  'key',
  'value',
  '#text',
  '$date',
  '$values',
  'N',
);
const spellings = [
  '',
  ' ',
  'a',
  'YES',
  '1',
  '1.50',
  '1,5',
  '%',
  '[1]',
  '{"a":1}',
  '2024-02-29',
  '2024-03-05 06:07:00.1230',
  '1709618820',
  '/Date(-5)/',
].map((text) => JSON.stringify(text));
const leaf = fc.oneof(
  fc.constantFrom(
    ...spellings,
    'null',
    'true',
    '1e400',
    '-0',
    '1.10',
    '9007199254740993',
    '1e-7',
    '1709618820123',
    'Infinity',
  ),
  fc.stringMatching(/^-?[1-9]\d{0,20}(\.\d{1,8})?(e-?\d\d?)?$/),
  fc.jsonValue({ maxDepth: 1, stringUnit: 'binary' }).map((value) => JSON.stringify(value)),
);
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.array(tie('json'), { maxLength: 2 }).map((items) => `[${items}]`),
    fc
      .array(fc.tuple(key, tie('json')), { maxLength: 3 })
      .map((members) => `{${members.map(([name, value]) => `"${name}":${value}`)}}`),
  ),
}));

/** Below `Conversion`, which would turn a throw into a reject. */
function runOn(converter, raw, options) {
  const feed = feedOf(converter, options);
  const tracker = new Tracker(feed.rules, new FrameSurroundings(feed, '', new Map()));
  try {
    const value = convert(feed.node, feed.rules.rewrite?.(raw) ?? raw, tracker);
    expect(tracker.issues.length > 0).toBe(value === FAIL);
    return value;
  } catch (signal) {
    if (signal !== STOP) throw signal;
    return FAIL;
  }
}

test.each(Object.entries({ ...core, ...others }))(
  'no value makes %s throw, or changes under it',
  (_, converter) => {
    const options = fc.constantFrom(
      {},
      { nulls: ['', []], dialects: ['xml', 'mongo', 'dotnet', 'dynamodb'] },
    );
    fc.assert(
      fc.property(json, options, (text, feedOptions) => {
        const raw = parseText(text, JSON5);
        const before = JSON.stringify(raw);
        runOn(converter, raw, feedOptions);
        expect(JSON.stringify(raw)).toBe(before);
      }),
    );
  },
);

test.each(Object.entries(core))("converting %s's output again changes nothing", (name, converter) => {
  const input = name === 'tagged' ? json.map((text) => `{"Kind":"A","b":${text}}`) : json;
  let clean = 0;
  fc.assert(
    fc.property(input, (text) => {
      const once = runOn(converter, parseText(text, JSON5), {});
      if (once === FAIL) return;
      clean++;
      expect(writeJson(runOn(converter, parseText(writeJson(once), JSON5), {}))).toBe(writeJson(once));
    }),
    { numRuns: 1000 },
  );
  expect(clean).toBeGreaterThan(0);
});

const scalars = [c.string(), c.int(), c.number(), c.boolean()];
const modified = scalars.flatMap((one) => [
  one.optional(),
  one.nulls('a', 1, true),
  one.omitIf('a', 1, true),
  one.map((value) => [value]),
]);

test('taking a value verbatim gives what its converter would give, and the same counts', async () => {
  const converters = [
    ...scalars,
    ...modified,
    c.string({ trim: true }),
    c.int({ max: 0 }),
    c.number({ min: 2 }),
  ];
  const values = [
    '"a"',
    '" a"',
    '""',
    '1',
    '1.5',
    '1.0',
    'true',
    'null',
    '9007199254740992',
    'Infinity',
    '[1]',
  ];
  const drop = values.map((v) => `{"v":${v}}\n{"V":${v}}\n{"list":[${v},${v}]}\n`).join('');
  const outcome = async (converter, options) => {
    const record = c.object({ v: converter.optional(), list: c.list(converter).optional() });
    const { lines, rejects, tally } = await convertDrop(feedOf(record, options), drop);
    return { lines, rejects, tally };
  };
  for (const options of [{}, { nulls: ['a', 1, true] }, { text: { trim: true } }]) {
    // Behind c.lazy(), a converter is always called.
    for (const one of converters)
      expect(await outcome(one, options)).toEqual(
        await outcome(
          c.lazy(() => one),
          options,
        ),
      );
  }
});
