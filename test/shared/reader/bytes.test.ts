import * as zlib from 'node:zlib';
import iconv from 'iconv-lite';
import { canonicalEncoding } from '../../../shared/reader/text/encodings.js';
import { cut, read } from '../../support/convert.js';

const records = Array.from({ length: 5000 }, (_, n) => ({ n, text: `é😀 ${(n * 7919) % 1000}` }));
const ndjson = records.map((record) => `${JSON.stringify(record)}\n`).join('');
const codecs = [['gzip', zlib.gzipSync], ...(zlib.zstdCompressSync ? [['zstd', zlib.zstdCompressSync]] : [])];

describe.each(codecs)('%s', (name, compress) => {
  const packed = compress(ndjson);

  test.each([Infinity, 1000, packed.length])('members, padded with zeros, in chunks of %d', async (size) => {
    const drop = Buffer.concat([packed, packed, Buffer.alloc(9), packed, Buffer.alloc(3)]);
    expect(await read(cut(drop, [size]))).toMatchObject({
      records: [...records, ...records, ...records],
      faults: [],
    });
  });

  test.each([4, 30, packed.length >> 1, packed.length - 1])(
    'cut off at byte %d is one reject after whole records',
    async (length) => {
      const result = await read(packed.subarray(0, length));
      expect(result.records).toEqual(records.slice(0, result.records.length));
      expect(result.rejects).toHaveLength(1);
      expect(result.message).toMatch(`${name} data is cut off`);
      expect((await read(cut(packed.subarray(0, length), [97]))).rejects).toEqual(result.rejects);
    },
  );

  test('other bytes after the end reject the drop', async () => {
    expect(await read(Buffer.concat([packed, Buffer.from('\0{"k":1}')]))).toMatchObject({
      records: [],
      faults: ['syntax@1'],
    });
  });
});

describe('gzip', () => {
  test('every record stands where only the trailer is cut off', async () => {
    expect((await read(zlib.gzipSync(ndjson).subarray(0, -5))).records).toEqual(records);
  });

  test('a number at the cut is not published', async () => {
    const stored = zlib.gzipSync('1\n2\n34567', { level: 0 }).subarray(0, -10);
    expect(await read(stored)).toMatchObject({ records: [1, 2], faults: ['syntax@3'] });
  });

  test('a wrong checksum rejects the drop', async () => {
    const packed = zlib.gzipSync(ndjson);
    packed[packed.length - 6] ^= 1;
    expect(await read(packed)).toMatchObject({ records: [], message: expect.stringContaining('checksum') });
  });

  test('twice over', async () => {
    expect((await read(zlib.gzipSync(zlib.gzipSync(ndjson)))).records).toEqual(records);
  });

  test('a failing source is a fault, not bad data', async () => {
    const chunks = [zlib.gzipSync(ndjson).subarray(0, 500)];
    chunks[Symbol.iterator] = function* () {
      yield this[0];
      throw new Error('connection reset');
    };
    await expect(read(chunks)).rejects.toThrow('connection reset');
  });
});

describe('encodings', () => {
  const text = '{"k":"é😀"}\r\n{"k":2}';

  test.each(['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
    '%s, with a mark, without, and joined',
    async (encoding) => {
      const marked = iconv.encode(text, encoding, { addBOM: true });
      const bare = iconv.encode(text, encoding, { addBOM: false });
      const both = [{ k: 'é😀' }, { k: 2 }];
      expect((await read(marked)).records).toEqual(both);
      expect((await read(Buffer.concat([marked, marked]))).records).toEqual([...both, ...both]);
      const result = await read(cut(bare, [3]));
      expect(result.records).toEqual(both);
      expect(result.frames[1].offset).toBe(
        iconv.encode('{"k":"é😀"}\r\n', encoding, { addBOM: false }).length,
      );
    },
  );

  test('a lone surrogate in UTF-16 rejects its record', async () => {
    expect(await read(Buffer.from('{"k":"\ud83d"}\n{"k":2}', 'utf16le'))).toMatchObject({
      records: [{ k: 2 }],
      faults: ['encoding@1'],
    });
  });

  test('a second byte that looks like a backslash is no escape', async () => {
    expect(
      (await read(cut(iconv.encode('{"k":"表ソ"}', 'shift_jis'), [1]), { encoding: 'Shift_JIS' })).records,
    ).toEqual([{ k: '表ソ' }]);
  });

  test('a byte that the code page lacks rejects its record', async () => {
    expect((await read(Buffer.from('{"k":"\x81"}', 'latin1'), { encoding: 'windows-1252' })).faults).toEqual([
      'encoding@1',
    ]);
  });

  test('correcting the encoding keeps the offsets', async () => {
    const drop = Buffer.from('{"k":"caf\xe9 \x80"}\n{"k":2}\n', 'latin1');
    const places = async (options) =>
      (await read(drop, options)).frames.map(({ offset, length }) => [offset, length]);
    expect(await places({ encoding: 'windows-1252' })).toEqual(await places({}));
  });

  test('a mark overrides the declared encoding, and a real U+FFFD is data', async () => {
    expect((await read('\ufeff"é\ufffd"', { encoding: 'latin1' })).records).toEqual(['é\ufffd']);
  });

  test('every accepted name can be decoded', () => {
    const numbered = (prefix, most) => Array.from({ length: most }, (_, n) => prefix + n);
    const names = [
      ...['windows', 'cp', 'ibm'].flatMap((prefix) => numbered(prefix, 1300)),
      ...numbered('iso8859', 20),
      ...numbered('latin', 12),
    ]
      .concat(
        'ascii usascii koi8r koi8u macintosh macroman maccyrillic macgreek tis620 sjis eucjp euckr gbk gb2312 gb18030 big5 big5hkscs'.split(
          ' ',
        ),
      )
      .filter(canonicalEncoding);
    expect(names.length).toBeGreaterThan(80);
    expect(names.filter((name) => !iconv.encodingExists(name))).toEqual([]);
  });
});
