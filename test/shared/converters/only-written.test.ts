import { c, defineFeed } from 'oneshape';
import { Conversion } from '../../../shared/engine/conversion.js';
import { MemberList } from '../../../shared/json/member-list.js';
import { hasRepeats } from '../../../shared/json/repeats.js';
import { frameText } from '../../../shared/reader/read-drop.js';

function written(options, text) {
  const feed = defineFeed({ name: 'a', ...options });
  const conversion = new Conversion(feed, { source: '', key: '', lookups: new Map() }, { onlyWritten: true });
  const [frame] = frameText(Buffer.from(text), feed.reader);
  return conversion.convert(frame);
}

const NESTED = '{"b":{"c":1,"d":null},"a":{}}';

test.each([
  ['c.json()', { record: c.json() }],
  ['c.map()', { record: c.map(c.json()) }],
  ['.map()', { record: c.json().map((value) => value) }],
])('%s makes no object of a record that is only written', (_, options) => {
  expect(written(options, NESTED)).toEqual({ ok: true, record: expect.any(MemberList), json: NESTED });
});

test.each([
  ['numbers for keys', { record: c.json() }, '{"b":1,"10":2,"9":3,"":4}', '{"9":3,"10":2,"b":1,"":4}'],
  ['odd keys', { record: c.json() }, '{"__proto__":1,"\\"é":2,"":3}', '{"__proto__":1,"\\"é":2,"":3}'],
  ['a repeated key', { record: c.json() }, '{"a":1,"b":2,"a":1}', '{"a":1,"b":2}'],
  ['dropped keys', { record: c.json({ dropKeys: ['b', 'a'] }) }, NESTED, '{}'],
  ['flatten', { record: c.json({ flatten: '.' }) }, NESTED, '{"b.c":1,"b.d":null,"a":{}}'],
  ['omitNulls', { record: c.json(), omitNulls: true }, NESTED, '{"b":{"c":1},"a":{}}'],
  ['.omitIf()', { record: c.map(c.json().omitIf({})) }, NESTED, '{"b":{"c":1,"d":null}}'],
  ['.map()', { record: c.json().map(Object.keys) }, NESTED, '["b","a"]'],
  [
    'two functions',
    { record: c.map(c.json().map((value) => ({ value }))).map(({ a }) => a.value) },
    NESTED,
    '{}',
  ],
  ['c.custom()', { record: c.custom((value) => Object.keys(value)) }, NESTED, '["b","a"]'],
  ['.pipe()', { record: c.json().pipe(c.object({ a: c.json() })) }, NESTED, '{"a":{}}'],
  ['kept fields', { record: c.object({ b: c.json() }, { unknown: 'keep' }) }, NESTED, NESTED],
  [
    'an unknown tag',
    { record: c.tagged('t', { y: c.json() }, { fallback: c.json() }) },
    '{"a":1,"t":"x"}',
    '{"t":"x","a":1}',
  ],
  ['a tag', { record: c.tagged('t', { x: c.json() }) }, '{"a":1,"t":"x"}', '{"t":"x","a":1}'],
])('a record that is only written is right with %s', (_, options, text, json) => {
  expect(written(options, text).json).toBe(json);
});

test('keys are written in the order of an object', () => {
  const keys = ['b', '0', '00', '7', '10', '-1', '1.5', '1e3', '9a', '', ' 1', '4294967294', '4294967295'];
  const objects = keys.flatMap((a) => keys.flatMap((b) => keys.map((c) => `{"${a}":1,"${b}":1,"${c}":1}`)));
  const text = `{"all":[${objects.join()}]}`;
  expect(written({ record: c.json() }, text).json).toBe(JSON.stringify(JSON.parse(text)));
});

test('a function can give back a large context.parent', () => {
  const parent = JSON.stringify({ a: 1, items: Array.from({ length: 2000 }, (_, n) => ({ n })) });
  const record = c.object({ a: c.int().map((_, context) => context.parent) });
  expect(written({ record }, parent).json).toBe(`{"a":${parent}}`);
});

const cycle = {};
cycle.one = cycle.two = cycle;

test.each([
  [cycle, 'a cycle'],
  [{ a: [{ b: new Map() }] }, 'a Map'],
  [{ a: [undefined] }, 'undefined'],
])('a result that is no JSON is an issue though it is only written (%#)', (result, named) => {
  const { reject } = written({ record: c.json().map(() => result) }, '1');
  expect(reject.issues[0].message).toContain(`holds ${named}`);
});

test.each([0, 1, 2, 8, 9, 15, 16, 17, 5000])(
  'a repeat is found among %i keys, and only a repeat',
  (count) => {
    const keys = Array.from({ length: count }, (_, i) => `k${i}`);
    expect(hasRepeats(keys)).toBe(false);
    for (const key of [...keys.slice(0, 20), ...keys.slice(-20)])
      expect(hasRepeats([...keys, key])).toBe(true);
  },
);
