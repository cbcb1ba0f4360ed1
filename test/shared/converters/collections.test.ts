import { c } from 'oneshape';
import { converts, field, issue } from '../../support/convert.js';

describe('c.list', () => {
  converts(c.list(c.int()), [
    ['[]', []],
    ['"3"', [3]],
    ['{"10":3,"9":2}', [2, 3]],
    ['{}', []],
    ['{"010":2,"09":1,"1709618820000000000":3}', [1, 2, 3]],
    ['" [1, \\"2\\"]"', [1, 2]],
    ['""', issue('missing')],
    ['[1,null]', issue('missing', /./, 'v[1]')],
    ['{"0":1,"0":2}', issue('duplicate_key')],
    ['{"a":1}', issue('type', /./, 'v[0]')],
  ]);
  converts(c.list(c.string()), [
    ['""', ['']],
    ['"[urgent] call"', ['[urgent] call']],
    ['"[\\"a\\",\\"b"', issue('syntax')],
    ['["[1]"]', ['[1]']],
  ]);
  converts(c.list(c.string(), { split: ';' }).optional(), [
    ['"a; b"', ['a', 'b']],
    ['" "', null],
    ['["a;b"]', ['a;b']],
  ]);
  converts(c.list(c.list(c.int())), [
    ['[[1]]', [[1]]],
    ['[[]]', [[]]],
  ]);
});

describe('JSON inside text', () => {
  const texts = (rows) => rows.map(([text, expected]) => [JSON.stringify(text), expected]);
  const broken = [
    '[1,2',
    '[[1],[2',
    '[',
    '[tru',
    "['a', 'b",
    "['a', None]",
    '[None]',
    '[1,2,...]',
    '[{a:1},',
    '[1,2],[3]',
    '{"a":1,',
  ];
  converts(c.list(c.string(), { split: ',' }), texts(broken.map((text) => [text, issue('syntax')])));
  const prose = [
    '[1] see note',
    '[1,000 items] sold',
    '[2024-03-05]',
    "['tis so] he said",
    '[a',
    '{guid}',
    '[10:30] call',
  ];
  converts(c.list(c.string()), texts(prose.map((text) => [text, [text]])));
  converts(
    c.list(c.string(), { split: ',' }),
    texts([
      ['[a, b]', issue('ambiguous', /pipe/)],
      ['[a] x, [b]', ['[a] x', '[b]']],
      ['{"a":1,"b":2}', ['{"a":1,"b":2}']],
      ['{"1":"b","0":"a"}', ['a', 'b']],
    ]),
  );
  converts(
    c.object({ id: c.string() }, { shorthand: 'id' }),
    texts([
      ['[{"id":1}]', { id: '1' }],
      ['[{"id":1},{"id":2}]', issue('type')],
      ["{'id': 1", issue('syntax')],
      ['{id: 1, x', issue('syntax')],
      ['[1]', { id: '[1]' }],
    ]),
  );
  converts(c.object({ v: c.int().from('a[k=x].n') }), [['{"a":"[{\\"k\\":\\"x\\",\\"n\\":1}]"}', { v: 1 }]]);
});

describe('a repeated key', () => {
  const under = (list) => c.object({ p: list });
  const row = c.object({ a: c.int(), b: c.int() }, { arrays: 'positions' });
  converts(under(c.list(c.int())), [
    ['{"p":[1,2],"p":"[3]","p":{"0":4},"p":5,"p":[]}', { p: [1, 2, 3, 4, 5] }],
  ]);
  converts(under(c.list(c.list(c.int()))), [
    ['{"p":[1,2],"p":[[3],[4]]}', { p: [[1, 2], [3], [4]] }],
    ['{"p":"[1,2]","p":3}', { p: [[1, 2], [3]] }],
  ]);
  converts(under(c.list(row)), [
    [
      '{"p":[1,2],"p":[3,4]}',
      {
        p: [
          { a: 1, b: 2 },
          { a: 3, b: 4 },
        ],
      },
    ],
  ]);
  converts(under(c.list(c.int()).optional()), [['{"p":null,"p":null}', { p: null }]]);
  converts(c.map(c.list(c.string(), { split: ',' })), [
    ['{"p":"a,b","p":"","p":"c"}', { p: ['a', 'b', 'c'] }],
  ]);
});

describe('positions', () => {
  const fields = { a: c.int().from('x.y'), at: c.int().from(c.source.index), b: c.list(c.int()).optional() };
  converts(c.object(fields, { arrays: 'positions', unknown: 'keep' }), [
    ['[1,[2]]', { a: 1, at: 0, b: [2] }],
    ['[1]', { a: 1, at: 0, b: null }],
    ['"[1,2]"', { a: 1, at: 0, b: [2] }],
    ['[1,null,3]', { a: 1, at: 0, b: null, 2: 3 }],
    ['{"x":{"y":1}}', { a: 1, at: 0, b: null }],
    ['[]', issue('missing')],
  ]);
  converts(c.object({ a: c.int() }, { arrays: 'positions', unknown: 'reject' }), [
    ['[1,2]', issue('unknown_field', /./, 'v.1')],
  ]);
});

describe('exact keys', () => {
  converts(c.object({ a: c.int().from('x.y', 'z[k=1].v').optional() }, { keys: 'exact' }), [
    ['{"x":{"y":1}}', { a: 1 }],
    ['{"x":{"Y":1},"X":{"y":1},"z":[{"K":1,"v":1}]}', { a: null }],
  ]);
});

describe('c.map', () => {
  converts(c.map(c.int()), [
    ['{"A":"1","a":2}', { A: 1, a: 2 }],
    ['[]', {}],
    ['[{"a":1}]', { a: 1 }],
    ['"{\\"a\\":1}"', { a: 1 }],
    ['[1,2]', issue('type', /`arrays`/)],
    ['[{"key":1,"value":2}]', issue('type', /`arrays`/)],
    ['{"a.b":"x"}', issue('type', /./, 'v["a.b"]')],
    ['{"a":1,"a":2}', issue('duplicate_key', /./, 'v.a')],
  ]);
  converts(c.map(c.list(c.int()), { arrays: 'pairs' }), [
    ['[{"Name":"a","Value":1},["a",2]]', { a: [1, 2] }],
    ['[["a"]]', issue('type')],
    ['{"Key":"a","Value":1}', issue('ambiguous')],
    ['[{"value":1}]', issue('type')],
    ['"{\\"name\\":1,\\"value\\":1}"', issue('ambiguous')],
    ['{"0":{"key":1,"value":1}}', issue('ambiguous')],
  ]);
});

describe('c.object', () => {
  const item = c.object({ itemId: c.int() });
  converts(item, [
    ['{"ITEM-ID":1,"x":2}', { itemId: 1 }],
    ['{"item_id":2,"itemId":1}', { itemId: 1 }],
    ['{"item id":1,"ItemId":1}', { itemId: 1 }],
    ['[{"itemId":1}]', { itemId: 1 }],
    ['{"item_id":1,"ItemId":2}', issue('ambiguous', /./, 'v.itemId')],
    ['[]', issue('missing')],
    ['7', issue('type', /shorthand/)],
  ]);
  converts(c.object({ id: c.int().optional(), ID: c.int().optional() }), [['{"ID":1}', { id: null, ID: 1 }]]);
  converts(c.object({ id: c.string().from('ref') }, { shorthand: 'id' }), [
    ['"{guid}"', { id: '{guid}' }],
    ['"{\\"ref\\":"', issue('syntax')],
    ['""', issue('missing')],
  ]);
  converts(c.object({ a: c.int() }, { unknown: 'keep' }), [['{"z":[1],"A":"2"}', { a: 2, z: [1] }]]);
  converts(c.object({ a: c.int().from('b') }, { unknown: 'keep' }), [
    ['{"a":1,"b":2}', issue('duplicate_key', /./, 'v.a')],
  ]);
  converts(c.object({ a: c.int().from('s.a') }, { unknown: 'reject' }), [
    ['{"s":{"a":1},"z":1}', issue('unknown_field', /./, 'v.z')],
    ['{"s":{"a":1,"z":1}}', issue('unknown_field', /./, 'v.s.z')],
  ]);

  test('gives fields in declared order, and reports every issue up to a cap', () => {
    expect(Object.keys(field(c.object({ b: c.int(), a: c.int() }), '{"a":1,"b":2}'))).toEqual(['b', 'a']);
    expect(field(c.object({ b: c.int(), a: c.int() }), '{}').issues.map(({ path }) => path)).toEqual([
      'v.b',
      'v.a',
    ]);
    expect(field(c.list(c.int()), JSON.stringify(Array(500).fill('x'))).issues).toHaveLength(20);
  });

  test.each([
    ['c.json', c.json()],
    ['c.map', c.map(c.json())],
    ['kept fields', c.object({}, { unknown: 'keep' })],
    ['declared fields', c.object({ ['__proto__']: c.json(), constructor: c.int() })],
  ])('__proto__ and constructor are data in %s', (_, converter) => {
    const json = '{"__proto__":{"polluted":1},"constructor":2}';
    expect(JSON.stringify(field(converter, json))).toBe(json);
  });
});

describe('.from', () => {
  const from = (...sources) =>
    c.object({
      x: c
        .int()
        .from(...sources)
        .optional(),
    });
  converts(from('a', 'b.c'), [
    ['{"a":"","B":{"C":2}}', { x: 2 }],
    ['{"b.c":3}', { x: 3 }],
    ['{"b":[{"c":4}]}', { x: 4 }],
    ['{"b":null}', { x: null }],
    ['{"b":[{"c":1},{"c":2}]}', issue('type', /list of 2/, 'v.x')],
    ['{"b":"text"}', issue('type', /./, 'v.x')],
  ]);
  converts(from('a', 'b.c', 'd'), [['{"a":null,"b":7,"d":""}', issue('type', /./, 'v.x')]]);
  converts(c.object({ x: c.int().nulls('-').from('a.value', 'a').optional() }), [['{"a":"-"}', { x: null }]]);
  converts(from('a.value', 'a'), [
    ['{"a":{"value":null}}', { x: null }],
    ['{"a":[{"value":1}]}', { x: 1 }],
    ['{"a":1,"a":1.0}', { x: 1 }],
  ]);
  converts(c.object({ x: c.list(c.object({ n: c.int() })).from('a.a', 'a') }), [
    ['{"a":[{"n":1,"a":[{"n":2}]}]}', { x: [{ n: 1 }] }],
  ]);
  converts(from('a[1]["k.k"]'), [
    ['{"a":[0,{"k.k":5}]}', { x: 5 }],
    ['{"a":[]}', { x: null }],
  ]);
  converts(from('a[n=1].v'), [
    ['{"a":[{"n":2,"v":1},{"n":1,"v":6}]}', { x: 6 }],
    ['{"a":[{"n":1,"v":1},{"n":1,"v":2}]}', issue('duplicate_key', /./, 'v.x')],
  ]);
  converts(from(c.source.otherValue), [['{"a":1,"b":2}', issue('ambiguous', /"a", "b"/, 'v.x')]]);
});

describe('c.json', () => {
  converts(c.json(), [
    ['null', null],
    ['[""]', ['']],
    ['[0xC8,.5,+1,5.]', [200, 0.5, 1, 5]],
    ['{"a":1,"a":1}', { a: 1 }],
    [undefined, issue('missing')],
    ['{"a":1,"a":2}', issue('duplicate_key', /./, 'v.a')],
    ['[Infinity]', issue('value', /./, 'v[0]')],
  ]);
  converts(c.json({ renameKeys: 'snake_case', flatten: '.' }), [
    ['{"HTTPCode":{"userID":1,"none":{}}}', { 'http_code.user_id': 1, 'http_code.none': {} }],
  ]);
  converts(c.json({ dropNestedKeys: ['a'] }), [['{"a":[{"a":1,"b":2}]}', { a: [{ b: 2 }] }]]);
  converts(c.json(), [['{"k":[" a "]}', { k: ['a'] }]], { text: { trim: true } });
});

describe('functions of your own', () => {
  test('see their context', () => {
    const seen = c.int().map((value, { parent, envelope, dropKey, index, line, column }) => ({
      value,
      parent,
      envelope,
      dropKey,
      index,
      line,
      column,
    }));
    expect(field(seen, '"1"')).toEqual({
      value: 1,
      parent: { v: '1' },
      envelope: null,
      dropKey: 'test/example.json',
      index: 0,
      line: 1,
      column: 1,
    });
  });

  test('do not see an absent value where .optional() comes after them', () => {
    expect(
      field(
        c
          .int()
          .map((n) => n + 1)
          .optional(),
        'null',
      ),
    ).toBeNull();
  });

  test.each([
    [
      () => {
        throw new Error('no good');
      },
      /no good/,
    ],
    [
      () => {
        throw null;
      },
      /null/,
    ],
    [() => NaN, /NaN/],
    [() => [new Date()], /Date/],
    [() => undefined, /undefined/],
    [() => Promise.reject(new Error('late')), /Promise/],
    [() => 1n, /bigint/],
  ])('%s is an issue', (code, message) => {
    expect(field(c.custom(code), '1')).toEqual(issue('custom', message));
  });
});
