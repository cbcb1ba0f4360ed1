import { parse as powertoolsParse } from '@aws-lambda-powertools/parser';
import { parser } from '@aws-lambda-powertools/parser/middleware';
import Ajv7 from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import { c, defineFeed } from 'oneshape';
import { jsonSchemaOf } from '../../../shared/feed/json-schema.js';

const order = c.object({ id: c.int(), lines: c.list(c.map(c.int())).default([]) });
const feed = defineFeed({ name: 'orders', record: order, nulls: ['N/A'] });

test.each([
  ['converter', order],
  ['feed', feed],
])('a %s is the schema of the Powertools parser', async (_, schema) => {
  expect(powertoolsParse({ ID: '7' }, undefined, schema)).toEqual({ id: 7, lines: [] });
  const request = { event: { id: '8' } };
  await parser({ schema }).before(request);
  expect(request.event).toEqual({ id: 8, lines: [] });

  const bad = { id: 'x', lines: [{}, { 'a.b': 'y', 7: 'z' }] };
  expect(() => powertoolsParse(bad, undefined, schema)).toThrow('Failed to parse schema');
  const { cause } = powertoolsParse(bad, undefined, schema, true).error;
  expect(cause.map(({ path }) => path)).toEqual([['id'], ['lines', 1, '7'], ['lines', 1, 'a.b']]);
  expect(cause[0].message).toContain('Expected a whole number');
});

test("a feed's rules apply, and what is no data is an issue", () => {
  const { validate, version, vendor } = feed['~standard'];
  expect([version, vendor]).toEqual([1, 'oneshape']);
  expect(validate({ id: 1, lines: 'N/A' })).toEqual({ value: { id: 1, lines: [] } });
  expect(validate(() => 1).issues).toEqual([{ code: 'type', path: [], message: expect.any(String) }]);
});

test("a feed's output schema is the one that the schema command prints", () => {
  expect(feed['~standard'].jsonSchema.output({ target: 'draft-2020-12' })).toEqual(jsonSchemaOf(feed));
  expect(() => feed['~standard'].jsonSchema.output({ target: 'openapi-3.0' })).toThrow('"draft-07"');
});

test.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv7],
])('the schemas of a recursive converter hold in %s', (target, Ajv) => {
  const tree = c.lazy(() => c.object({ n: c.int(), kids: c.list(tree).default([]) }));
  const { jsonSchema, validate } = tree['~standard'];
  const [takes, gives] = ['input', 'output'].map((side) =>
    new Ajv.default({ strict: true }).compile(jsonSchema[side]({ target })),
  );
  const raw = { n: '1', kids: { N: 2 } };
  expect([takes(raw), gives(raw), gives(validate(raw).value)]).toEqual([true, false, true]);
  expect(gives({ n: 1, kids: [{ n: '2', kids: [] }] })).toBe(false);
});
