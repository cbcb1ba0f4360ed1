import { c } from 'oneshape';
import { field } from '../../support/convert.js';

const messageOf = (converter, json, options) => field(converter, json, options).issues[0].message;

describe('a missing field', () => {
  test.each([
    [{ quantity: c.int() }, '{"quantty":1}', 'quantty'],
    [{ name: c.json() }, '{"x":1,"NMAE":1}', 'NMAE'],
    [{ tags: c.lazy(() => c.list(c.int())) }, '{"tag":1}', 'tag'],
    [{ v: c.string().from('user.email') }, '{"user":{"emial":1}}', 'user.emial'],
    [{ v: c.string().from('id', 'user.email') }, '{"users":{"email":1}}', 'users.email'],
  ])('is told its near match %#', (fields, json, near) => {
    expect(messageOf(c.object(fields), json)).toContain(`Did you mean "${near}"?`);
    expect(messageOf(c.object(fields), json)).not.toContain('.optional()');
  });

  test.each([
    [{ line1: c.int() }, '{"line2":1}'],
    [{ id: c.int() }, '{"ip":1}'],
    [{ price: c.int(), prices: c.json() }, '{"prices":1}'],
    [{ price: c.int() }, '{"price":null,"prise":1}'],
  ])('has none %#', (fields, json) => {
    expect(messageOf(c.object(fields), json)).toContain('.optional()');
  });
});

test.each([
  [c.tagged('kind', { a: c.object({}) }), '{"knid":"a"}', 'Did you mean "knid"'],
  [c.object({ total: c.int().optional() }, { unknown: 'reject' }), '{"totl":1}', 'If it means "total"'],
  [c.object({ id: c.int() }, { keys: 'exact' }), '{"ID":1}', 'Did you mean "ID"'],
  [c.object({ id: c.int() }), '{"_id":"5f2b"}', "`keys: 'exact'`"],
  [c.object({ id: c.int() }), '{"_id":1,"ID":2}', "`keys: 'exact'`"],
  [c.object({ a: c.int() }), '["1.5",3]', "`arrays: 'positions'`"],
  [c.object({ a: c.int() }), '[{"a":1},{"b":2}]', "`arrays: 'merge'`"],
  [c.object({ a: c.int() }), '"N/A"', '`nulls`'],
  [c.map(c.int()), '"none"', '`nulls`'],
  [c.enum(['open']), '"paused"', '.catch('],
  [c.int(), '{"integerValue":"3"}', "`dialects: ['firestore']`"],
  [c.object({ a: c.int() }), '{"mapValue":{}}', "`dialects: ['firestore']`"],
  [c.list(c.string()), '{"SS":["a"]}', "`dialects: ['dynamodb']`"],
  [c.string(), '{"$oid":"a"}', "`dialects: ['mongo']`"],
  [c.list(c.int()), '{"$values":[1]}', "`dialects: ['dotnet']`"],
  [c.int(), '{"#text":"1"}', "`dialects: ['xml']`"],
])('case %# names its remedy', (converter, json, remedy) => {
  expect(messageOf(converter, json)).toContain(remedy);
});

test.each([c.object({ a: c.int() }), c.map(c.int()), c.object({ a: c.int().from('b.c') })])(
  'text that holds something is never told to go in `nulls`',
  (converter) => {
    for (const json of ['"$1,250.00"', '{"b":"$1,250.00"}'])
      expect(messageOf(converter, json)).not.toContain('nulls');
  },
);
