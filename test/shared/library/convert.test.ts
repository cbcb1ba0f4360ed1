import { runInNewContext } from 'node:vm';
import { c, convert, defineFeed, ExactNumber, parse, stringify } from 'oneshape';

const order = c.object({ id: c.int(), note: c.string().optional(), tags: c.list(c.string()).default([]) });
const issuesOf = (result) => result.issues.map(({ code, path }) => `${code} ${path}`.trim());
const valueOf = (shape, value, options?) => {
  const result = convert(shape, value, options);
  return result.ok ? result.value : result.issues;
};

describe('convert', () => {
  test('gives a clean value, or every issue', () => {
    expect(convert(order, { ID: '7', tags: 'a' })).toEqual({
      ok: true,
      value: { id: 7, note: null, tags: ['a'] },
    });
    expect(issuesOf(convert(order, { id: 'x', tags: ['a', {}] }))).toEqual(['type id', 'type tags[1]']);
  });

  test('takes undefined, a hole and NaN as absent', () => {
    const strict = c.object({ id: c.int().optional() }, { unknown: 'reject' });
    expect(valueOf(strict, { id: undefined, other: undefined })).toEqual({ id: null });
    expect(valueOf(strict, { id: undefined, ID: 4 })).toEqual({ id: 4 });
    expect(valueOf(c.list(c.int().default(0)), Object.assign([undefined, NaN], { 3: 1 }))).toEqual([
      0, 0, 0, 1,
    ]);
    expect(valueOf(c.int().optional(), undefined)).toBeNull();
    expect(issuesOf(convert(order, undefined))).toEqual(['missing']);
  });

  test('takes a Date as its instant, whatever else the converter is told to expect', () => {
    const date = new Date('2024-03-05T06:07:08.009Z');
    for (const options of [{}, { epoch: 's' }, { formats: ['dd/MM/yyyy'], zone: 'Asia/Tokyo' }])
      expect(valueOf(c.timestamp(options), date)).toBe('2024-03-05T06:07:08.009Z');
    expect(valueOf(c.date({ zone: 'Pacific/Honolulu' }), date)).toBe('2024-03-04');
    expect(valueOf(c.timestamp(), runInNewContext('new Date(0)'))).toBe('1970-01-01T00:00:00.000Z');
    expect(issuesOf(convert(c.object({ at: c.timestamp().optional() }), { at: new Date(NaN) }))).toEqual([
      'value at',
    ]);
  });

  test('keeps the digits of a bigint and an ExactNumber', () => {
    expect(valueOf(c.int(), 7n)).toBe(7);
    expect(valueOf(c.string(), 9007199254740993n)).toBe('9007199254740993');
    expect(convert(c.int(), 9007199254740993n).ok).toBe(false);
    expect(valueOf(c.decimal(), new ExactNumber('1.10'))).toBe('1.10');
    expect(stringify(valueOf(c.json(), { n: -(10n ** 30n) }))).toBe(`{"n":-1${'0'.repeat(30)}}`);
  });

  test('neither changes its input nor shares any of it', () => {
    const inner = Object.freeze({ list: Object.freeze([1, Object.freeze({})]) });
    const { kept } = valueOf(c.object({}, { unknown: 'keep' }), Object.freeze({ kept: inner }));
    expect(kept).toEqual(inner);
    expect([kept, kept.list, kept.list[1]].filter(Object.isFrozen)).toEqual([]);
  });

  test('reads an instance by its toJSON, or by its fields and getters', () => {
    class Row {
      #note = 'hidden';
      id = '3';
      get note() {
        return this.#note;
      }
      save() {}
    }
    expect(valueOf(order, new Row())).toEqual({ id: 3, note: 'hidden', tags: [] });
    expect(valueOf(c.string(), new URL('https://example.com/a'))).toBe('https://example.com/a');
    expect(valueOf(order, Object.assign(Object.create(null), { id: 1 })).id).toBe(1);
    expect(valueOf(order, runInNewContext('({ id: 2 })')).id).toBe(2);
  });

  test('treats __proto__ as a key like any other', () => {
    const text = '{"__proto__":{"id":1},"é":2}';
    expect(stringify(valueOf(c.json(), JSON.parse(text)))).toBe(text);
    expect(issuesOf(convert(order, JSON.parse(text)))).toEqual(['missing id']);
  });

  test.each([
    ['a function', () => 1],
    ['a symbol', Symbol('s')],
    ['Map', new Map([['a', 1]])],
    ['Set', new Set([1])],
    ['Promise', Promise.resolve(1)],
    ['Uint8Array', Buffer.from('1')],
    ['Error', new Error('x')],
    ['String', new String('x')],
    [
      'threw as it was read: no',
      new Proxy(
        {},
        {
          ownKeys() {
            throw new Error('no');
          },
        },
      ),
    ],
  ])('names what is no data: %s', (name, value) => {
    const { issues } = convert(c.json(), { a: [0, value] });
    expect(issues).toEqual([expect.objectContaining({ message: expect.stringContaining(name) })]);
    expect(issues[0].path).toMatch(/^a\[1\]/);
  });

  test('names a cycle where it closes, and takes a part that is merely shared', () => {
    const shared = { n: 1 };
    const value = { a: shared, b: [shared] };
    expect(valueOf(c.json(), value)).toEqual(value);
    value.b.push({ up: value, again: value });
    expect(convert(c.json(), value).issues).toEqual([
      { code: 'type', path: 'b[1].up', message: expect.stringContaining('cycle') },
    ]);
  });

  test("holds a value to a record's limits", () => {
    const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 'x'.repeat(1000));
    expect(
      convert(
        c.json(),
        nested(256, (inner) => [inner]),
      ).ok,
    ).toBe(true);
    for (const value of [
      nested(257, (inner) => [inner]),
      nested(80, (one) => [one, one]),
      new Array(2 ** 31),
    ])
      expect(issuesOf(convert(c.json(), value))).toEqual(['limit']);
  });

  test('lets a function convert with the shape that is calling it', () => {
    const tree = c.object({
      inner: c
        .json()
        .optional()
        .map((json) => json && convert(tree, json).ok),
      n: c.int(),
    });
    expect(valueOf(tree, { inner: { n: 'x' }, n: 1 })).toEqual({ inner: false, n: 1 });
    expect(issuesOf(convert(tree, { inner: { n: 1 }, n: 'x' }))).toEqual(['type n']);
  });

  test('keeps nothing of one call for the next', () => {
    const keyed = c.object({ key: c.string().from(c.source.dropKey), n: c.int() });
    const first = convert(keyed, { n: 'x' });
    expect(valueOf(keyed, { n: 1 }, { key: 'a/b.json' }).key).toBe('a/b.json');
    expect(valueOf(keyed, { n: 1 }).key).toBe('example.json');
    expect(convert(keyed, {}).ok).toBe(false);
    expect(issuesOf(first)).toEqual(['type n']);
  });

  test('looks at a shape once', () => {
    let looks = 0;
    const lazy = c.lazy(() => (looks++, c.int()));
    for (let i = 0; i < 3; i++) expect([valueOf(lazy, '1'), parse(lazy, '1').value]).toEqual([1, 1]);
    expect(looks).toBe(1);
  });

  test("applies a feed's rules to one record", () => {
    const feed = defineFeed({
      name: 'f',
      record: c.object({ id: c.string(), note: c.string().optional(), twin: c.string().optional() }),
      dialects: ['mongo'],
      nulls: ['N/A'],
      omitNulls: true,
      references: { key: '$ref' },
      skip: (raw) => raw.id === 'test',
    });
    for (const id of ['a', 'b'])
      expect(valueOf(feed, { id: { $oid: id }, note: 'N/A', twin: { $ref: 'id' } })).toEqual({
        id,
        twin: id,
      });
    expect(convert(feed, { id: 'test' }).issues[0].message).toContain('`skip`');
  });

  test('gives no default in place of an envelope that it cannot see', () => {
    const currency = c.string().default('USD').from('currency', c.source.envelope('currency'));
    const feed = defineFeed({ name: 'f', records: 'rows', record: c.object({ currency }) });
    expect(valueOf(feed, { currency: 'EUR' })).toEqual({ currency: 'EUR' });
    expect(convert(feed, {}).issues).toEqual([
      { code: 'envelope', path: 'currency', message: expect.stringContaining('read()') },
    ]);
  });

  test('takes lookup tables as text, and sees a new one', () => {
    const unit = c.lookup('units.json', c.string());
    const lookups = { 'units.json': '{"1": "kg"}' };
    expect(valueOf(unit, 1, { lookups })).toBe('kg');
    lookups['units.json'] = '{"1": "g"}';
    expect(valueOf(unit, 1, { lookups })).toBe('g');
    for (const options of [
      undefined,
      {},
      { lookups: { 'units.json': '{"1' } },
      { lookups: { 'units.json': '[]' } },
    ])
      expect(issuesOf(convert(unit, 1, options))).toEqual(['lookup']);
    expect(convert(unit, 1).issues[0].message).toContain('{ lookups: { "units.json": text } }');
  });

  test('throws on a slip in the program', () => {
    expect(() => convert(c.int, 1)).toThrow('missing its parentheses');
    expect(() => convert({ id: c.int() }, 1)).toThrow('a converter or a feed');
    expect(() => convert(c.int().from('a'), 1)).toThrow('.from() works only on a field');
    expect(() => convert(c.int(), 1, { lookup: {} })).toThrow('Did you mean "lookups"?');
    expect(() => parse(c.int(), { a: 1 })).toThrow('convert() takes any other value');
  });
});

describe('parse', () => {
  test('keeps every digit, and reads one value whole', () => {
    expect(parse(c.list(c.decimal()), ' [9007199254740993, 1.10,] // end\n').value).toEqual([
      '9007199254740993',
      '1.10',
    ]);
    expect(issuesOf(parse(order, '{"id": 1, "id": 2}'))).toEqual(['duplicate_key id']);
  });

  test.each(['', ' ', undefined, '{"id": 1', '{"id": 1} {"id": 2}', '{"id": 1}\n}', '{"id": 1} x', '<p>'])(
    'gives a syntax issue for %j',
    (text) => expect(issuesOf(parse(order, text))).toEqual(['syntax']),
  );

  test("reads bytes in any of Unicode's encodings, or the feed's", () => {
    const text = '{"id": 1, "note": "é€"}';
    const feed = defineFeed({ name: 'f', record: order, encoding: 'windows-1252' });
    const inside = new Uint8Array(Buffer.from(`xx${text}xx`)).subarray(2, -2);
    for (const [shape, bytes] of [
      [order, inside],
      [order, inside.slice().buffer],
      [order, `\ufeff${text}`],
      [order, Buffer.from(text, 'utf16le')],
      [feed, Buffer.from(text.replace('€', '\x80'), 'latin1')],
      [feed, text],
    ])
      expect(parse(shape, bytes).value.note).toBe('é€');
  });

  test('never puts U+FFFD in place of what is no character', () => {
    for (const text of ['{"id": 1, "note": "\ud83d"}', Buffer.from('{"id": 1, "note": "é"}', 'latin1')])
      expect(issuesOf(parse(order, text))).toEqual(['encoding']);
  });
});

describe('stringify', () => {
  test('writes exact numbers as numbers', () => {
    const value = { a: [new ExactNumber('1.10')], b: '1.10' };
    expect(stringify(value)).toBe('{"a":[1.10],"b":"1.10"}');
    expect(stringify({ ...value, c: 2n ** 64n })).toBe('{"a":[1.10],"b":"1.10","c":18446744073709551616}');
    expect(stringify(new ExactNumber('1e400'))).toBe('1e400');
  });

  test('agrees with JSON.stringify on all else', () => {
    for (const value of [
      { a: undefined, b: '\u2028"\ud800', c: -0 },
      [undefined, NaN, new Date(0), () => 1],
      'x',
    ])
      expect(stringify(value)).toBe(JSON.stringify(value));
    const cycle = [];
    cycle.push(cycle);
    expect(() => stringify(cycle)).toThrow('circular');
  });
});
