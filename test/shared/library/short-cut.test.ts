import { c, convert, defineFeed, parse } from 'oneshape';
import { Random } from '../../../harness/random.js';

const KEYS = ['id', 'ID', 'a_b', 'aB', 'kind', 'Kind', 'constructor', '__proto__', '0', 'x.y', '"\n'];
const STRAYS = [null, '', ' ', 'x', 0, -1.5, true, [], {}, [1], [[]], { 0: 1 }, '{"id":1}', '[1]', 'N/A'];
const LEAVES = [
  [c.int(), [1, '2', [3]]],
  [c.string(), ['a', 7, '']],
  [c.decimal({ scale: 2 }), [1.5, '2']],
  [c.json(), [{ a: [null] }, null]],
  [c.constant('k'), [1]],
  [c.byType({ string: c.string(), number: c.int() }), ['a', 1]],
  [c.map(c.int()), [{ a: '1' }]],
];

/** A converter, and a function that gives values which it mostly takes. */
function shapeOf(random, depth, kind = random.below(depth > 0 ? 5 : 1)) {
  const oneIn = (count) => random.below(count) === 0;
  const member = () => {
    const [converter, make] = shapeOf(random, depth - 1);
    const changes = [
      (one) => one.optional(),
      (one) => one.optional().omitIf(null),
      (one) => one.nulls('N/A', []).optional(),
      (one) => one.optional().catch(null),
      (one) => one.pipe(c.json()),
    ];
    return [
      oneIn(2) ? random.pick(changes)(converter) : converter,
      () => (oneIn(12) ? random.pick(STRAYS) : make()),
    ];
  };
  if (kind === 0) {
    const [converter, values] = random.pick(LEAVES);
    return [converter, () => random.pick(values)];
  }
  if (kind === 1) {
    const [item, make] = member();
    return [c.list(item), () => (oneIn(6) ? make() : Array.from({ length: random.below(3) }, make))];
  }
  if (kind === 2) {
    const cases = { a: shapeOf(random, depth, 3), b: shapeOf(random, depth, 3) };
    const union = c.tagged('kind', { a: cases.a[0], b: cases.b[0] }, oneIn(8) ? { from: 'id' } : {});
    return [
      union,
      (name = random.pick(['a', 'b'])) => ({ ...cases[name][1](), kind: oneIn(8) ? 'A' : name }),
    ];
  }
  const fields = Array.from({ length: oneIn(20) ? 30 : random.below(4) }, (_, i) => {
    const name = i < 4 ? random.pick(KEYS) : `f${i}`;
    const keys =
      i < 4 && oneIn(5)
        ? [random.pick(['id', 'aB', 'x.y']), 'Kind'].slice(0, 1 + random.below(2))
        : undefined;
    const [converter, make] = i < 4 ? member() : [c.int().default(0), () => i];
    return { name, keys: keys ?? [name], converter: keys ? converter.from(...keys) : converter, make };
  });
  const options = random.pick([
    {},
    {},
    { unknown: 'keep' },
    { unknown: 'reject' },
    { keys: 'exact' },
    { arrays: 'positions' },
  ]);
  return [
    c.object(Object.fromEntries(fields.map(({ name, converter }) => [name, converter])), options),
    () =>
      Object.fromEntries([
        ...fields.flatMap(({ keys, make }) => (oneIn(10) ? [] : [[random.pick(keys), make()]])),
        ...(oneIn(4) ? [[random.pick(KEYS), random.pick(STRAYS)]] : []),
      ]),
  ];
}

test('convert gives for a value what parse gives for its text, keys in the same order', () => {
  const random = new Random(15);
  let clean = 0;
  for (let shapes = 0; shapes < Number(process.env.SHAPES ?? 250); shapes++) {
    const [shape, make] = shapeOf(random, 3, 1 + random.below(3));
    for (let values = 0; values < 15; values++) {
      const value = make();
      const text = JSON.stringify(value);
      const result = convert(shape, value);
      const [ours, theirs] = [result, parse(shape, text)].map((one) => JSON.stringify(one));
      if (ours !== theirs) expect([text, ours]).toEqual([text, theirs]);
      if (result.ok) clean++;
    }
  }
  expect(clean).toBeGreaterThan(1200);
});

test('what is no data is an issue even under a key that is dropped', () => {
  const shape = c.object({ lines: c.list(c.object({ id: c.int() })) });
  const value = { lines: [{ id: 1, save() {} }] };
  expect(convert(shape, value).issues).toMatchObject([{ code: 'type', path: 'lines[0].save' }]);
  value.lines[0].save = value;
  expect(convert(shape, value).issues[0].message).toContain('cycle');
});

test('a list that shares its parts is held to the limit', () => {
  const wide = (item) => new Array(5000).fill(item);
  expect(convert(c.list(c.list(c.list(c.int()))), wide(wide(wide(1)))).issues[0].code).toBe('limit');
});

test("a user's function runs once for a value, even where a later field fails", () => {
  let calls = 0;
  const record = c.object({ a: c.int().map(() => ++calls), b: c.int() });
  expect(convert(record, { a: 1, b: 'x' }).ok).toBe(false);
  expect(calls).toBe(1);
});

test("a feed's omitNulls applies", () => {
  const record = c.object({ a: c.object({ b: c.int().optional() }) });
  expect(convert(defineFeed({ name: 'f', record, omitNulls: true }), { a: {} }).value).toEqual({ a: {} });
});
