import { c } from 'oneshape';
import { converts, field, issue } from '../../support/convert.js';

describe('xml', () => {
  const dialects = ['xml'];
  converts(
    c.int().optional(),
    [
      ['{"@xsi:nil":"false","#text":"1"}', 1],
      ['{"@a":1}', null],
      ['{"@a":1,"child":2}', issue('type')],
      ['{"#text":"1","child":2}', issue('type')],
    ],
    { dialects },
  );
  converts(
    c.list(c.string()).default([]),
    [
      ['{"@a":1,"#text":"x"}', ['x']],
      ['{"@a":1}', []],
    ],
    { dialects },
  );
  converts(
    c.object({ unit: c.string().from('@unit'), n: c.int().from('#text') }).optional(),
    [
      ['{"@unit":"g","#text":"1"}', { unit: 'g', n: 1 }],
      ['{"@xsi:nil":true}', null],
    ],
    { dialects },
  );
});

describe('mongo', () => {
  converts(
    c.json(),
    [
      ['ISODate("2018-01-23")', '2018-01-23T00:00Z'],
      ['{"$date":-1}', '1969-12-31T23:59:59.999Z'],
      ['[NumberDecimal("1.5"), new Date(0)]', [1.5, '1970-01-01T00:00:00.000Z']],
      ['{"$oid":"a","x":1}', { $oid: 'a', x: 1 }],
      ['NumberLong("x")', issue('syntax', /arguments/, '')],
    ],
    { dialects: ['mongo'] },
  );
  converts(c.json(), [['ObjectId("a")', issue('syntax', /dialects/, '')]]);
});

describe('dynamodb', () => {
  converts(
    c.json(),
    [
      [
        '{"M":{"S":{"L":[{"NS":["1"]},{"NULL":true},{"M":{"N":{"S":"7"}}}]}}}',
        { S: [[1], null, { N: '7' }] },
      ],
    ],
    { dialects: ['dynamodb'] },
  );
});

describe.each([
  ['dynamodb', 'S'],
  ['firestore', 'stringValue'],
])('JSON inside text, with %s', (dialect, type) => {
  const options = { dialects: [dialect] };
  const typed = (value) => ({ [type]: typeof value === 'string' ? value : JSON.stringify(value) });
  const data = { size: typed('small') };
  const inner = c.object({ size: c.json() });

  test('is data where a typed value holds it', () => {
    const encoded = Buffer.from(JSON.stringify(data)).toString('base64');
    expect(field(c.base64(inner), JSON.stringify(typed(encoded)), options)).toEqual(data);
  });

  test('is undone where plain text holds it, but no further', () => {
    const text = JSON.stringify({ body: typed(data) });
    expect(field(c.list(c.object({ body: inner })), JSON.stringify([text, text]), options)).toEqual([
      { body: data },
      { body: data },
    ]);
  });
});

describe('dotnet', () => {
  converts(c.map(c.list(c.int())), [['{"$type":"Dictionary","a":{"$id":"2","$values":[1]}}', { a: [1] }]], {
    dialects: ['dotnet'],
  });
});

describe('javascript', () => {
  converts(
    c.json(),
    [
      ['{1:2}', { 1: 2 }],
      ['[,1,,]', [null, 1, null]],
      ['1+1', issue('syntax', /./, '')],
    ],
    { dialects: ['javascript'] },
  );
});
