import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { streamOf } from '../../../harness/convert-drop.js';
import { zipOf } from '../../../harness/zip.js';
import { readDrop } from '../../../shared/reader/read-drop.js';
import { cut, feedOf, read } from '../../support/convert.js';

const good = (name, n) => ({ name, content: `{"n":${n}}\n` });
const between = (member) =>
  zipOf([good('a.json', 1), { ...good('b.json', 2), ...member }, good('c.json', 3)]);

async function framesOf(source) {
  const frames = [];
  for await (const batch of readDrop(source, feedOf().reader)) frames.push(...batch);
  return frames;
}

function seekable(zip, extra = {}) {
  const ranges = { size: zip.length, read: async (from, to) => zip.subarray(from, to) };
  return Object.assign(streamOf([zip]), { openRanges: async () => ranges, ...extra });
}

test('each member is read as if it were dropped alone, in any form of archive and any chunks', async () => {
  const content = fc.constantFrom(
    ...['', '[{"a":1},{"a":2}]', '{"a":3}\n{"a":\n{"a":"é"}\n', '[{"a":4},{"a"', 'id,name\n1,x\n'].flatMap(
      (text) => [
        Buffer.from(text),
        Buffer.from(`\ufeff${text}`, 'utf16le'),
        gzipSync(text),
        gzipSync(text).subarray(0, -9),
      ],
    ),
  );
  const member = fc.record({ content, method: fc.constantFrom(0, 8) });
  await fc.assert(
    fc.asyncProperty(
      fc.array(member, { maxLength: 5 }),
      fc.boolean(),
      fc.integer({ min: 1, max: 99 }),
      async (given, zip64, size) => {
        fc.pre(given.length > 0 || !zip64);
        const members = given.map((one, i) => ({ ...one, name: `dir/é${i}.json` }));
        const whole = await read(cut(zipOf(members, zip64), [size]));
        const alone = await Promise.all(members.map((one) => read(one.content)));
        expect(whole.lines).toEqual(alone.flatMap(({ lines }) => lines));
        expect(whole.rejects).toEqual(
          alone.flatMap(({ rejects }, i) =>
            rejects.map((one) => ({ ...one, member: members[i].name, index: expect.any(Number) })),
          ),
        );
        expect(whole.frames.map(({ index }) => index)).toEqual(whole.frames.map((_, i) => i));
        expect(whole.frames.map(({ offset }) => offset)).toEqual(
          alone.flatMap(({ frames }, i) => frames.map(({ offset }) => i * 2 ** 35 + offset)),
        );
      },
    ),
  );
});

const large = Array.from({ length: 5000 }, () => `"${randomBytes(500).toString('hex')}"\n`).join('');

test.each([
  ['a wrong checksum', { checksum: 1 }, /checksum/],
  ['a wrong checksum, in a large member', { checksum: 1, content: large }, /checksum/],
  ['more text than it says', { size: 2 }, /size/],
  ['more text than it says, in a large member', { size: large.length - 1, content: large }, /size/],
  ['less text than it says', { size: 99 }, /size/],
  ['corrupt data', { data: Buffer.from([0xff, 0xff]) }, /corrupt/],
  [
    'corrupt gzip',
    { content: Buffer.concat([gzipSync('{"n":2}'), Buffer.from('more')]) },
    /gzip data is corrupt/,
  ],
  ['another method', { method: 12 }, /method 12/],
  ['an archive', { content: zipOf([good('d.json', 4)]) }, /zip archive.*inside another/],
])('a member with %s is one reject, and the others stand', async (_, member, message) => {
  expect(await read(between(member))).toMatchObject({
    records: [{ n: 1 }, { n: 3 }],
    rejects: [
      { member: 'b.json', index: 1, issues: [{ code: 'syntax', message: expect.stringMatching(message) }] },
    ],
  });
});

test.each([
  ['encrypted', between({ flags: 1 }), 'syntax', /encrypted/],
  ['strongly encrypted', between({ flags: 0x41 }), 'syntax', /encrypted/],
  ['cut off', between({}).subarray(0, -30), 'syntax', /cut off/],
  ['a workbook', between({ name: '[Content_Types].xml' }), 'syntax', /Office/],
  [
    'too large in all',
    zipOf(
      [1, 2, 3].map((n) => ({ ...good('a', n), size: 7 * 2 ** 30 })),
      true,
    ),
    'limit',
    /20 GiB/,
  ],
])('an archive that is %s is refused whole', async (_, zip, code, message) => {
  expect(await read(zip)).toMatchObject({
    records: [],
    faults: [`${code}@1`],
    message: expect.stringMatching(message),
  });
});

test('all or nothing names the member', async () => {
  expect(await read(between({ content: '{"n"' }), { allOrNothing: true })).toMatchObject({
    records: [],
    message: expect.stringContaining('line 1 of its member "b.json"'),
  });
});

test('a name that would leave a folder is only a name', async () => {
  expect((await read(between({ name: '../../b', content: '?' }))).rejects).toMatchObject([
    { member: '../../b' },
  ]);
});

test('ignoring a member moves no other record', async () => {
  const zip = between({ name: 'README.txt', content: 'Hello' });
  const all = await framesOf(seekable(zip));
  const some = await framesOf(seekable(zip, { ignores: (name) => name === 'README.txt' }));
  expect(some.map(({ offset }) => offset)).toEqual([all[0].offset, all[2].offset]);
});

test('a large archive in a stream is set aside, and read', async () => {
  const zip = zipOf([1, 2, 3, 4].map((n) => ({ name: `${n}`, content: large, method: 0 })));
  expect(await framesOf(streamOf(cut(zip, [1e6])))).toHaveLength(20_000);
});

test.each([1, 2, 4])('a fault in read %d of the bytes is a fault, and no reject', async (failing) => {
  const zip = between({ content: large });
  let reads = 0;
  const read = async (from, to) =>
    ++reads === failing ? Promise.reject(new Error('lost')) : zip.subarray(from, to);
  await expect(
    framesOf(seekable(zip, { openRanges: async () => ({ size: zip.length, read }) })),
  ).rejects.toThrow('lost');
});

describe("empty: 'reject'", () => {
  test.each(['', ' \n', '[]', zipOf([])])('rejects a drop with no records: %j', async (drop) => {
    expect(await read(drop, { empty: 'reject' })).toMatchObject({ faults: ['empty@1'] });
    expect(await read(drop)).toMatchObject({ faults: [] });
  });

  test('rejects a member with none', async () => {
    expect(await read(between({ content: '[]' }), { empty: 'reject' })).toMatchObject({
      records: [{ n: 1 }, { n: 3 }],
      rejects: [{ member: 'b.json', issues: [{ code: 'empty' }] }],
    });
  });
});
