import { c } from 'oneshape';
import { converts, field, issue } from '../../support/convert.js';

const cases = {
  a: c.object({ n: c.int() }, { unknown: 'reject' }),
  b: c.object({ s: c.string().optional() }),
};

describe('c.tagged', () => {
  converts(c.tagged('kind', cases, { aliases: { 1: 'a' } }), [
    ['{"n":"1","KIND":1}', { kind: 'a', n: 1 }],
    ['{"kind":"toString"}', issue('value', /"a", "b"/, 'v.kind')],
    ['{"n":1}', issue('missing', /no tag/, 'v.kind')],
    ['"a"', issue('type')],
  ]);
  converts(c.tagged('kind', cases, { by: 'wrapper', fallback: c.object({}) }), [
    ['{"A":{"n":1}}', { kind: 'a', n: 1 }],
    ['{"z":{}}', { kind: 'z' }],
    ['{}', issue('missing')],
  ]);
  converts(c.tagged('kind', cases, { by: 'fields' }), [
    ['{"n":1,"s":null}', issue('unknown_field', /./, 'v.s')],
    ['{"s":1}', { kind: 'b', s: '1' }],
    ['{}', { kind: 'b', s: null }],
    ['{"n":1,"s":"x"}', issue('ambiguous')],
  ]);

  test('puts the tag first', () => {
    expect(Object.keys(field(c.tagged('kind', cases), '{"n":1,"kind":"a"}'))).toEqual(['kind', 'n']);
  });
});

describe('a case with a field of the same name as the tag', () => {
  const card = c.object({ type: c.string().optional() });
  converts(c.tagged('type', { card }), [['{"type":"CARD"}', { type: 'card' }]]);
  converts(c.tagged('type', { card }, { by: 'wrapper', fallback: c.map(c.json()) }), [
    ['{"card":{}}', { type: 'card' }],
    ['{"card":{"type":"Card"}}', { type: 'card' }],
    ['{"card":{"type":"visa"}}', issue('duplicate_key', /"visa"/, 'v.type')],
    ['{"cash":{"type":1}}', issue('duplicate_key', /./, 'v.type')],
  ]);
  converts(c.tagged('type', { card: c.object({ type: c.string().from('brand') }) }), [
    ['{"type":"card","brand":"visa"}', issue('duplicate_key', /./, 'v.type')],
  ]);
});

describe('c.byFields', () => {
  const payment = c.object({ iban: c.string(), bic: c.string(), amount: c.int() });
  const note = c.object({ note: c.json() });
  converts(
    c.byFields([note, payment]),
    [
      ['{"iban":"X","bic":"B","amount":1,"note":["n"]}', { iban: 'X', bic: 'B', amount: 1 }],
      ['{"iban":"X","amount":1,"note":"n","NOTE":"n"}', issue('missing', /./, 'v.bic')],
      ['{"iban":"","bic":"N/A","amount":null,"note":"n"}', { note: 'n' }],
      ['{"iban":"X","bic":"B","amount":1,"note":[1,2,3]}', issue('ambiguous', /"note"/)],
    ],
    { nulls: ['N/A'] },
  );
  converts(c.object({ id: c.int(), it: c.byFields([note, payment]).from(c.source.self) }), [
    ['{"id":1,"iban":"X","amount":1,"note":"n"}', issue('missing', /./, 'v.it.bic')],
  ]);
});

describe('c.byType', () => {
  converts(c.byType({ number: c.int(), array: c.list(c.string()) }).optional(), [
    ['1', 1],
    ['[1]', ['1']],
    ['""', null],
    ['"1"', issue('type', /a number or a list/)],
  ]);
});

describe('recursion', () => {
  let visits = 0;
  const counted = c.string().map((text) => (visits++, text));
  const rule = c.byFields([
    c.object({ field: counted, value: c.int() }),
    c.object({ operator: counted, rules: c.list(c.lazy(() => rule)) }),
  ]);

  test('a tree 100 deep with a bad leaf visits each level once', () => {
    const tree = `${'{"operator":"AND","rules":['.repeat(100)}{"field":"a","value":"x"}${']}'.repeat(100)}`;
    expect(field(rule, tree)).toEqual(issue('type', /./, `v${'.rules[0]'.repeat(100)}.value`));
    expect(visits).toBe(101);
  });

  test('a test that holds rules is not taken for a test', () => {
    expect(field(rule, '{"field":"a","value":1,"rules":[{"field":"b","value":2}]}')).toEqual(
      issue('ambiguous', /"rules"/),
    );
    expect(field(rule, '{"field":"a","value":1,"rules":[]}')).toEqual({ field: 'a', value: 1 });
  });

  test('a converter that wraps a bare value without end is stopped', () => {
    const nested = () => c.list(c.lazy(nested));
    expect(field(nested(), '1').issues).toMatchObject([{ code: 'limit' }]);
  });
});

describe('c.lookup', () => {
  const row = c.object({ n: c.int() });
  const keyed = c.lookup('t.json', row, { key: 'id' });
  const table = { 't.json': '{"id":1,"n":"5"}\n{"id":2,"n":1}\n{"id":2,"n":2}\n{"id":"03","n":"x"}' };

  test.each([
    ['"1"', { n: 5 }],
    ['1.0', { n: 5 }],
    ['2', issue('lookup', /different rows/)],
    ['3', issue('lookup')],
    ['"03"', issue('type', /./, 'v.n')],
  ])('%s', (json, expected) => expect(field(keyed, json, {}, table)).toEqual(expected));

  test('reads an object from id to row', () => {
    expect(field(c.lookup('t.json', c.string()), '"NO"', {}, { 't.json': '\ufeff{"NO":"Norway"}' })).toBe(
      'Norway',
    );
  });

  test.each([
    ['[{"id":1,"n":1},', /damaged/],
    ['[{"n":1}]', /no id in row 1/],
    ['', /empty/],
  ])('the table %j is broken', (text, message) => {
    expect(() => field(keyed, '1', {}, { 't.json': text })).toThrow(message);
  });

  test("counts toward the record's limit", () => {
    const big = { 't.json': JSON.stringify({ a: 'x'.repeat(1e6) }) };
    expect(
      field(c.list(c.lookup('t.json', c.string())), JSON.stringify(Array(20).fill('a')), {}, big).issues,
    ).toMatchObject([{ code: 'limit' }]);
  });
});
