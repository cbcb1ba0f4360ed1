import { c } from 'oneshape';
import { convertDrop, streamOf } from '../../../harness/convert-drop.js';
import { readDrop } from '../../../shared/reader/read-drop.js';
import { cut, feedOf, read } from '../../support/convert.js';

const k = (...values) => values.map((value) => ({ k: value }));

/** Rows of a name, a drop, its records, its rejects and the feed's options. */
function reads(rows) {
  test.each(
    rows.map(([name, drop, records, faults = [], options = {}]) => [name, drop, records, faults, options]),
  )('%s', async (_, drop, records, faults, options) => {
    for (const size of [Infinity, 1])
      expect(await read(cut(Buffer.from(drop), [size]), options)).toMatchObject({ records, faults });
  });
}

describe('a sequence of values', () => {
  reads([
    ['record separators', '\x1e{"k":1}\n\x1e{"k":2}\n', k(1, 2)],
    ['arrays on lines', '[{"k":1}]\n[{"k":2},{"k":3}]\n', k(1, 2, 3)],
    ['arrays as records', '[1]\n[2,3]', [[1], [2, 3]], [], { records: '$' }],
    ['indented values', '{\n  "k": 1\n}\n{\n  "k": 2\n}\n', k(1, 2)],
    [
      'an indented value among lines',
      '{"k":1}\n{"k":2}\n{\n "k": [\n  {"x":1}\n ]\n}\n{"k":3}',
      k(1, 2, [{ x: 1 }], 3),
    ],
    ['an unindented list inside a record', '{"k":[\n{"x":1},\n{"x":2}\n]}', k([{ x: 1 }, { x: 2 }])],
    ['leading commas', '[{"k":1}\n,{"k":2}\n,{"k":3}\n]', k(1, 2, 3)],
    ['lone carriage returns', '{"k":1}\r{"k":\r{"k":3}\r', k(1, 3), ['syntax@2']],
    ['joined files with marks', '\ufeff[{"k":1}]\ufeff[{"k":2}]\n\ufeff{"k":3}', k(1, 2, 3)],
    ['a comment around one value', '// note\n{"k":1}\n/* a\n{"k":2}\n*/', k(1)],
    ['scalars', '1\n"a"\nnull\n', [1, 'a', null]],
    ['commas between values, under strict', '{"k":1},{"k":2}', k(1), ['syntax@1'], { syntax: 'strict' }],
    ['a last comma, under strict', '[{"k":1},]', k(1), ['syntax@1'], { syntax: 'strict' }],
  ]);
});

describe('one record a line', () => {
  reads([
    ['the first lost its end', '{"k":[\n{"k":2}\n', k(2), ['syntax@1']],
    ['the first lost its start', 'x":{"k":1}}\n{"k":2}\n', k(2), ['syntax@1']],
    ['the first looks like a comment', '//host/p"}\n{"k":2}\n', k(2), ['syntax@1']],
    ['the first opens a comment', '/*"]}\n{"k":2}\n{"k":"*/"}\n', k(2, '*/'), ['syntax@1']],
    ['the last looks like a comment', '{"k":1}\n//host/p"}\n', k(1), ['syntax@2']],
    ['the first looks like markup', '<b>hi</b>"}\n{"k":2}\n', k(2), ['syntax@1']],
    ['the second opens a comment', '{"k":1}\n/* ["}\n{"k":3}\n', k(1, 3), ['syntax@2']],
    ['the second opens a comment, and lost its end', '{"k":1}\n/* a\n{"k":3}\n', k(1, 3), ['syntax@2']],
    [
      'indented records after a cut one',
      '{"k":1}\n{"k":2}\n{"k":[\n {"k":4}\n {"k":5}\n',
      k(1, 2, 4, 5),
      ['syntax@3'],
    ],
    ['a lost quote', '{"k":"a}\n{"k":2}\n', k(2), ['syntax@1']],
    ['a brace too many', '{"k":1}\n{"k":2},"x":3}\n{"k":4}', k(1, 4), ['syntax@2']],
    ['a log prefix', '{"k":1}\n[INFO] {"k":2}\n{"k":3}', k(1, 3), ['syntax@2']],
    ['two broken in a row', '{"k":\n{"k"\n{"k":3}\n{"k":4}', k(3, 4), ['syntax@1', 'syntax@2']],
    ['the first is broken, with commas', '{"k":\n{"k":2},\n{"k":3}\n', k(2, 3), ['syntax@1']],
    [
      'a broken indented value',
      '{"k":1}\n{"k":2}\n{\n "k": [\n  {"x":1}\n ]]\n}\n{"k":3}',
      k(1, 2, 3),
      ['syntax@3'],
    ],
    ['a long banner', `${'starting up\n'.repeat(50)}{"k":1}\n{"k":2}`, k(1, 2), ['syntax@1']],
  ]);

  test('a long run of unreadable lines is one bounded reject', async () => {
    const result = await read(
      `{"k":1}\n{"k":2}\n${'WARN {"a": [ retrying\n{"a":[\n'.repeat(20_000)}{"k":3}\n`,
    );
    expect(result).toMatchObject({ records: k(1, 2, 3), faults: ['syntax@3'] });
    expect(result.message).toMatch(/Lines 3 to 40002/);
    expect(result.rejects[0].raw.length).toBeLessThan(10_000);
  });
});

describe('lost structure', () => {
  reads([
    ['a bad item costs itself', '[{"k":1},{"k" 2},{"k":3}]', k(1, 3), ['syntax@1']],
    ['a hole costs itself', '[{"k":1},,{"k":3}]', k(1, 3), ['syntax@1']],
    ['a missing bracket at the end', '[{"k":1},\n{"k":2}', k(1, 2), ['syntax@2']],
    ['a number that may have lost digits', '[1,2,3', [1, 2], ['syntax@1']],
    ['a record closed too early', '[{"k":1},{"k":2},"x":{"k":9}},{"k":3}]', k(1), ['syntax@1']],
    ['a record that lost its opening brace', '[{"k":1},{"k":2},"k":{"k":9}},{"k":3}]', k(1, 2), ['syntax@1']],
    ['a value closed too early', '{"k":2},"x":{"k":9}}', [], ['syntax@1']],
    ['a lost quote in an array', '[\n{"k":1},\n{"k":"a},\n{"k":3}\n]', k(1, 3), ['syntax@3']],
    ['a cut-off indented record', '{\n "k": [\n  {"x":1},\n  {"x":2}\n', [], ['syntax@1']],
    ['an indented record that lost its start', '  "k": [\n  {"x":1},\n  {"x":2}\n ]\n}\n', [], ['syntax@1']],
    ['prose', '2024 was a good year.\nSo was the next.\n', [], ['syntax@1']],
    ['a comment that never ends', '[{"k":1}, /* {"k":2}]', k(1), ['syntax@1']],
    ['all or nothing', '{"k":1}\n{"k" 2}\n', [], ['syntax@1'], { allOrNothing: true }],
    ['all or nothing, undamaged', '{"k":1}\n{"k":2}\n', k(1, 2), [], { allOrNothing: true }],
  ]);

  test.each([
    ['zip', 'PK\x03\x04\x14\x00'],
    ['tar', `${'a.json'.padEnd(257, '\0')}ustar\x0000${'\0'.repeat(247)}{"k":1}\n{"k":2}\n{"k":3}\n`],
    ['CSV', 'id,qty\n1,2\n3,4\n'],
    ['CSV', '\ufeff"id";"name"\r\n"1";"x"\r\n'],
    ['XML', '<?xml version="1.0"?>\n<a/>'],
    ['HTML', '\n<!DOCTYPE html>\n<html><script>\n{"k":1}\n{"k":2}\n</script>'],
  ])('%s is named', async (name, drop) => {
    expect(await read(drop)).toMatchObject({
      records: [],
      faults: ['syntax@1'],
      message: expect.stringContaining(name),
    });
  });
});

describe('envelopes', () => {
  const at = (records) => ({ records });
  reads([
    ['a nested path', '{"a":1,"d":{"r":[{"k":1}],"z":[2]},"b":{}}', k(1), [], at('d.r')],
    [
      'one a line, one of them wrong',
      '{"r":{"k":1}}\n{"x":[]}\n{"r":[{"k":2}]}\n7',
      k(1, 2),
      ['envelope@2', 'envelope@4'],
      at('r'),
    ],
    [
      'a list in place of keyed records',
      '{"r":[{"k":1}]}\n{"r":[]}\n{"r":{"a":{"k":2}}}',
      k(2),
      ['envelope@1'],
      at('r.*'),
    ],
    ['no records', '{"r":[]}', [], [], at('r')],
    ['null for the records', '{"r":null}', [], ['envelope@1'], at('r')],
    ['a position', '{"p":[{"r":[1]},{"r":[{"k":2}]}]}', k(2), [], at('p[1].r')],
    ['JSON5 keys', "{d:{'r':[{k:1},],},}", k(1), [], at('d.r')],
    ['a malformed field beside the records', '{"ok":tru,"r":[{"k":1}]}', k(1), ['syntax@1'], at('r')],
    ['cut off after the records', '{"r":[{"k":1}],"n":', k(1), ['syntax@1'], at('r')],
  ]);

  test('a missing path names the keys that are there', async () => {
    expect((await read('{"records":[]}', at('Records'))).message).toMatch(/"Records".*"records"/);
  });

  test('a field that a damaged envelope may have lost is never taken for absent', async () => {
    const from = (path) => c.string().from(c.source.envelope(path)).optional();
    const drop = '{"early":"e","r":[{},{}';
    const early = await convertDrop(feedOf(c.object({ v: from('early') }), at('r')), drop);
    expect(early.lines).toEqual(['{"v":"e"}', '{"v":"e"}']);
    const late = await convertDrop(feedOf(c.object({ v: from('late') }), at('r')), drop);
    expect(late.rejects.map(({ issues }) => issues[0].code)).toEqual(['envelope', 'envelope', 'syntax']);
  });
});

describe('limits', () => {
  const huge = 'x'.repeat(16 * 1024 * 1024);

  test.each(
    [
      ['in an array', `[{"k":1},{"k":"${huge}"},{"k":3}]`, k(1, 3), ['limit@1']],
      ['on a line', `{"k":1}\n{"k":"${huge}"}\n{"k":3}`, k(1, 3), ['limit@2']],
      [
        'on the first line, with damage later',
        `{"k":"${huge}"}\n{"k":2}\n{"k":\n{"k":4}`,
        k(2, 4),
        ['limit@1', 'syntax@3'],
      ],
      ['unclosed on the first line', `{"k":"${huge}\n{"k":2}\n{"k":3}`, k(2, 3), ['limit@1']],
      ['unclosed to the end', `"${huge}`, [], ['limit@1']],
      ['brackets without end', '['.repeat(1_000_000), [], ['limit@1']],
    ].map(([name, ...rest]) => ({ name, rest })),
  )('a record over a limit $name', async ({ rest: [drop, records, faults] }) => {
    expect(await read(drop)).toMatchObject({ records, faults });
  });

  test('depth 256 is the deepest', async () => {
    const nest = (depth) => `${'{"k":'.repeat(depth)}1${'}'.repeat(depth)}\n`;
    expect(await read(nest(256) + nest(257))).toMatchObject({
      lines: [nest(256).trim()],
      faults: ['limit@2'],
    });
  });

  test('an envelope taken for a record suggests `records`', async () => {
    expect((await read(`{"data":{"orders":["${huge}"]}}`)).message).toMatch(/16 MiB.*"orders".*`records`/);
  });

  test('an envelope over its limit is a reject, and records that do not read it stand', async () => {
    const result = await read(`{"pad":"${huge.slice(0, 1024 * 1024)}","r":[{"k":1}]}`, { records: 'r' });
    expect(result).toMatchObject({
      records: k(1),
      faults: ['limit@1'],
      message: expect.stringContaining('1 MiB'),
    });
  });
});

test.each([
  ['an array', (items) => `[${items}]`, {}],
  ['values back to back', (items) => items.join(''), {}],
  ['arrays on lines', (items) => `[]\n[${items}]`, {}],
  ['lines after a long one', (items) => `{"k":\n${items.join('\n')}`, {}],
  ['keyed records', (items) => `{${items.map((item) => `"":${item}`)}}`, { records: '*' }],
])('tiny records in %s come in bounded batches', async (_, write, options) => {
  const sizes = [];
  for await (const frames of readDrop(
    streamOf([Buffer.from(write(Array(50_000).fill('{}')))]),
    feedOf(c.json(), options).reader,
  )) {
    sizes.push(frames.filter(({ problem }) => !problem).length);
  }
  expect(sizes.reduce((sum, size) => sum + size)).toBe(50_000);
  expect(Math.max(...sizes)).toBeLessThan(2100);
});

test('positions count characters, and offsets bytes', async () => {
  const { frames } = await read('\ufeff["é😀", 1,\r\n\t2]');
  expect(
    frames.map(({ index, line, column, offset, length }) => [index, line, column, offset, length]),
  ).toEqual([
    [0, 1, 2, 4, 8],
    [1, 1, 8, 14, 1],
    [2, 2, 2, 19, 1],
  ]);
});
