import { c } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { feedOf } from '../../support/convert.js';

/** The clean record and the paths that the receipt counts as unknown, or else the issues. */
async function outcome(record, drop, options) {
  const { lines, rejects, tally } = await convertDrop(feedOf(record, options), drop);
  if (rejects.length > 0) return rejects[0].issues.map(({ code, path }) => `${code} at ${path}`);
  return { clean: JSON.parse(lines[0]), counted: Object.keys(tally.unknownFields) };
}

describe('what stands beside a source', () => {
  const from = (unknown, ...sources) => c.object({ id: c.int().from(...sources) }, { unknown });

  test.each([
    [['u.id'], '{"U":{"id":1,"x":2}}', ['u.x'], { U: { x: 2 } }],
    [['u.a.id'], '{"u":{"a":{"id":1,"x":2},"y":3}}', ['u.a.x', 'u.y'], { u: { a: { x: 2 }, y: 3 } }],
    [['u.id'], '{"u":[{"id":1,"x":2}]}', ['u.x'], { u: [{ x: 2 }] }],
    [['u.id'], '{"u":"{\\"id\\":1,\\"x\\":2}"}', ['u.x'], { u: { x: 2 } }],
    [['u.id', 'u'], '{"u":{"id":1,"x":2}}', ['u.x'], { u: { x: 2 } }],
    [['u[0].id'], '{"u":[{"id":1,"x":2}]}', ['u.x'], { u: [{ x: 2 }] }],
    [['u[k=a].id'], '{"u":[{"k":"a","id":1,"x":2}]}', ['u.x'], { u: [{ x: 2 }] }],
  ])('%j in %s is counted, kept or rejected', async (sources, drop, counted, kept) => {
    expect(await outcome(from('drop', ...sources), drop)).toEqual({ clean: { id: 1 }, counted });
    expect(await outcome(from('keep', ...sources), drop)).toEqual({ clean: { id: 1, ...kept }, counted: [] });
    expect((await outcome(from('reject', ...sources), drop)).sort()).toEqual(
      counted.map((path) => `unknown_field at ${path}`),
    );
  });

  test.each([
    [['u[0]'], '{"u":[1,2]}', ['u[]'], { u: [1, 2] }],
    [
      ['u[k=a].v'],
      '{"u":[{"k":"b","v":2},{"k":"a","v":1}]}',
      ['u[]'],
      {
        u: [
          { k: 'b', v: 2 },
          { k: 'a', v: 1 },
        ],
      },
    ],
    [['u.id', 'n'], '{"u":"text","n":1}', ['u'], { u: 'text' }],
    [['a', 'b'], '{"a":1,"b":2}', ['b'], {}],
    [['a', 'b'], '{"a":1,"b":null}', [], {}],
    [['a', 'u.id'], '{"a":1,"u":{"id":2}}', ['u.id'], {}],
  ])('what %j passes over in %s is no reason to reject', async (sources, drop, counted, kept) => {
    expect(await outcome(from('reject', ...sources), drop)).toEqual({ clean: { id: 1 }, counted });
    expect((await outcome(from('keep', ...sources), drop)).clean).toEqual({ id: 1, ...kept });
  });

  test('is counted where a declared field has its name', async () => {
    const record = c.object({ user: c.int().from('user.id') }, { unknown: 'keep' });
    expect(await outcome(record, '{"user":{"id":1,"x":2}}')).toEqual({
      clean: { user: 1 },
      counted: ['user.x'],
    });
  });
});

test.each([
  [
    'what stands beside a nested tag',
    c.tagged('kind', { a: c.object({ n: c.int().from('meta.n') }) }, { from: 'meta.kind' }),
    '{"meta":{"kind":"a","n":1,"x":2}}',
    ['meta.x'],
  ],
  [
    'a second spelling of the tag',
    c.tagged('kind', { a: c.object({}) }),
    '{"kind":"a","Kind":"b"}',
    ['Kind'],
  ],
  [
    'a field of another case of a borrowed union',
    c.object({ v: c.tagged('k', { a: c.object({}), b: c.object({ n: c.int() }) }).from(c.source.self) }),
    '{"k":"a","n":1}',
    ['n'],
  ],
  [
    'only what neither an object nor its borrower reads',
    c.object({ a: c.int().from('u.a'), v: c.object({ b: c.int().from('u.b') }).from(c.source.self) }),
    '{"u":{"a":1,"b":2,"c":3}}',
    ['u.c'],
  ],
  [
    'the value of a key that is read alone',
    c.object({ k: c.string().from(c.source.otherKey) }),
    '{"a":1}',
    ['a'],
  ],
  [
    'the name of a pair with a key',
    c.object({ m: c.map(c.int(), { arrays: 'pairs' }) }),
    '{"m":[{"key":"a","name":"b","value":1}]}',
    ['m[].name'],
  ],
  [
    'an XML attribute that no field reads',
    c.object({ w: c.number(), unit: c.string().from('w.@unit') }),
    '{"w":{"#text":"5","@unit":"lb","@x":1,"@xmlns":"n"}}',
    ['w.@x'],
    { dialects: ['xml'] },
  ],
  [
    'an id of references that is a plain word',
    c.object({}),
    '{"id":1}',
    ['id'],
    { references: { key: 'ref', idKey: 'id' } },
  ],
])('the receipt counts %s', async (_, record, drop, counted, options = {}) => {
  expect((await outcome(record, drop, options)).counted).toEqual(counted);
});

describe('a redacted value', () => {
  const PIN = '739146';
  const pin = c.redacted();
  const open = (fields, options) => c.object(fields, { unknown: 'keep', ...options });

  test.each([
    [
      'in a second spelling of its box',
      open({ card: c.object({ pin }) }),
      '{"card":{"pin":1},"CARD":{"pin":#}}',
    ],
    ['beside its nested source', open({ pin: pin.from('card.pin') }), '{"card":{"pin":1,"Pin":#,"x":1}}'],
    ['under a later source', open({ pin: pin.from('a', 'b') }), '{"a":1,"b":#,"B":#}'],
    [
      'in a list that is read in part',
      open({ pin: pin.from('cards[0].pin') }),
      '{"cards":[{"pin":#},{"pin":#}]}',
    ],
    [
      'among labelled items',
      open({ pin: pin.from('a[k=pin].v') }),
      '{"a":[{"k":"PIN","v":#},{"k":"pin","v":#}]}',
    ],
    ['where keys are exact', open({ pin }, { keys: 'exact' }), '{"pin":1,"PIN":#}'],
    [
      "of a borrowed union's other case, whose keys are exact",
      open({
        v: c.byFields([c.object({ pin }, { keys: 'exact' }), c.object({ n: c.int() })]).from(c.source.self),
      }),
      '{"n":1,"PIN":#}',
    ],
    ['of a borrower', open({ v: c.object({ pin }).from(c.source.self) }), '{"pin":1,"PIN":#}'],
    [
      'as the other value',
      c.object({ pin, v: c.json().from(c.source.otherValue).optional() }),
      '{"pin":1,"PIN":#}',
    ],
    ['in text that breaks off', c.object({ card: c.object({ pin }) }), '{"card":"{\\"pin\\":#,"}'],
    ['where its box should be', c.object({ pin: pin.from('card.pin') }), '{"card":#}'],
    ['in place of its object', c.object({ cards: c.list(c.object({ pin })) }), '{"cards":["pin #"]}'],
    [
      'before a pipe',
      c.object({ v: c.object({ pin: c.date() }).pipe(c.object({ pin })) }),
      '{"v":{"pin":#}}',
    ],
    ['that another field reads', c.object({ pin, on: c.date().from('pin') }), '{"pin":#}'],
    ['in a pair that is none', c.object({ m: c.map(pin, { arrays: 'pairs' }) }), '{"m":[#]}'],
  ])('is not shown %s', async (_, record, drop) => {
    const { lines, rejects } = await convertDrop(feedOf(record), drop.replaceAll('#', PIN));
    expect(lines.length + rejects.length).toBe(1);
    expect(JSON.stringify([lines, rejects.map(({ issues }) => issues)])).not.toContain(PIN);
  });

  test('does not hide the values of other fields', async () => {
    const { rejects } = await convertDrop(feedOf(c.object({ pin, n: c.int() })), '{"pin":1,"n":"many"}');
    expect(rejects[0].issues[0].message).toContain('"many"');
  });
});
