import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { c, convert, defineFeed, parse, read, stringify } from 'oneshape';
import { root } from '../../../harness/scratch.js';
import { zipOf } from '../../../harness/zip.js';
import { runExample } from '../../../shared/engine/examples.js';
import { frameText } from '../../../shared/reader/read-drop.js';

const record = c.object({ id: c.int(), note: c.string().optional() });
const feedWith = (options) => defineFeed({ name: 'f', record, ...options });

async function all(...args) {
  const results = [];
  for await (const result of read(...args)) results.push(result);
  return results;
}
const brief = async (...args) =>
  (await all(...args)).map((one) => (one.ok ? (one.value.note ?? one.value.id) : one.reject.issues[0].code));

const folder = join(root, 'examples/recipes');
const readLookup = (file) => readFileSync(join(folder, 'lookups', file));

test.each(readdirSync(folder).filter((file) => file.endsWith('.ts')))(
  'read, parse and convert give what the engine gives for %s',
  async (file) => {
    const feed = (await import(join(folder, file))).default;
    const [example] = feed.examples;
    const { clean, rejects } = runExample(feed, example, readLookup);
    const lookups = Object.fromEntries(
      feed.lookups.map((one) => [one, example.lookups?.[one] ?? readLookup(one)]),
    );
    const options = { key: example.key, lookups };

    for (const source of [example.drop, example.drop.split('')]) {
      const results = await all(feed, source, options);
      expect(results.flatMap((one) => (one.ok ? stringify(one.value) : []))).toEqual(clean);
      expect(results.flatMap((one) => one.reject ?? [])).toEqual(rejects);
    }

    // A record's own text is enough, unless the feed reads what stands around it.
    const frames = frameText(Buffer.from(example.drop), feed.reader);
    const isAlone = frames.length === 1 && frames[0].length === Buffer.byteLength(example.drop.trim());
    if (
      !isAlone &&
      /c\.source\.(envelope|recordKey|index|line|column)|references:|columns:|skip[:(]/.test(
        readFileSync(join(folder, file), 'utf8'),
      )
    )
      return;
    const texts = frames.flatMap(({ bytes, start, end, problem }) =>
      problem ? [] : bytes.toString('utf8', start, end),
    );
    const parsed = texts.map((text) => parse(feed, text, options));
    expect(parsed.flatMap((one) => (one.ok ? stringify(one.value) : []))).toEqual(clean);
    const ofValues = (lists) => lists.filter(([{ code }]) => code !== 'syntax');
    expect(ofValues(parsed.flatMap((one) => (one.ok ? [] : [one.issues])))).toEqual(
      ofValues(
        rejects.filter(({ index }) => frames[index] && !frames[index].problem).map(({ issues }) => issues),
      ),
    );
    texts.forEach((text, i) => {
      const json = parse(c.json(), text);
      if (json.ok && stringify(json.value) === text.trim())
        expect(convert(feed, json.value, options)).toEqual(parsed[i]);
    });
  },
);

test('gives records and rejects in order, with the key as their source', async () => {
  expect(await all(record, '{"id":1}\n{"id":"x"}\n', { key: 'a.json' })).toEqual([
    { ok: true, value: { id: 1, note: null } },
    {
      ok: false,
      reject: {
        source: 'a.json',
        index: 1,
        line: 2,
        column: 1,
        raw: '{"id":"x"}',
        issues: [expect.anything()],
      },
    },
  ]);
});

test('takes text, bytes and streams of either, however they are cut', async () => {
  const text = '{"id":1,"note":"😀é"}\n{"id":2}';
  const bytes = Buffer.from(text);
  async function* reusing() {
    const chunk = new Uint8Array(1);
    for (const byte of bytes) yield chunk.fill(byte);
  }
  for (const source of [
    bytes,
    gzipSync(bytes),
    Readable.from(text.split('')),
    reusing(),
    new Blob([text]).stream(),
  ])
    expect(await brief(record, source)).toEqual(['😀é', 2]);
  expect(bytes.toString()).toBe(text);
  expect(await brief(record, ['{"id":1,"note":"\ud83d', '"}\n{"id":2}'])).toEqual(['encoding', 2]);
});

test("applies the feed's encoding to bytes alone", async () => {
  const feed = feedWith({ encoding: 'latin1' });
  const text = '{"id":1,"note":"é"}';
  for (const source of [text, Buffer.from(text, 'latin1')]) expect(await brief(feed, source)).toEqual(['é']);
  await expect(all(feed, [text, Buffer.from(text)])).rejects.toThrow('mix text and bytes');
});

test('reads a zip archive, and names the member of a reject', async () => {
  const results = await all(
    record,
    zipOf([
      { name: 'a.json', content: '{"id":1}' },
      { name: 'b.json', content: '{"id":"x"}' },
    ]),
  );
  expect(results.map((one) => one.value?.id ?? one.reject.member)).toEqual([1, 'b.json']);
});

test('gives no record of a drop that the feed rejects whole', async () => {
  const drop = '{"id":1}\n{"id":"x"}\n{"id":3\n{"id":4}';
  expect(await brief(feedWith({ maxRejects: 2 }), drop)).toEqual([1, 'type', 'syntax', 4]);
  expect(await brief(feedWith({ maxRejects: '49%' }), drop)).toEqual(['too_many_rejects', 'type', 'syntax']);
  expect(await brief(feedWith({ allOrNothing: true }), drop.split(''))).toEqual(['syntax']);
  expect(await brief(feedWith({ empty: 'reject' }), '')).toEqual(['empty']);
  expect(await brief(c.lookup('units.json', record), drop)).toEqual(['lookup']);
});

test('waits for an envelope that ends after its records', async () => {
  const note = c.string().default('none').from(c.source.envelope('note'));
  const feed = feedWith({ records: 'rows', record: c.object({ note }) });
  const chunks = [
    '{"rows":[',
    ...Array(40).fill(`${'{},'.repeat(100)}${' '.repeat(30_000)}`),
    '{}],"note":"late"}',
  ];
  expect(await brief(feed, chunks)).toEqual(Array(4001).fill('late'));
});

test('streams, and ends its source when the caller stops', async () => {
  let ended = false;
  async function* endless() {
    try {
      for (;;) yield '{"id":1}\n'.repeat(1000);
    } finally {
      ended = true;
    }
  }
  for await (const result of read(record, endless())) if (result.ok) break;
  expect(ended).toBe(true);
});

test("passes on its source's own error, which says nothing of the data", async () => {
  async function* failing() {
    yield '{"id":1}\n';
    throw new Error('The connection was reset.');
  }
  await expect(all(record, failing())).rejects.toThrow('The connection was reset.');
  expect(() => read(record, { id: 1 })).toThrow('text, bytes, or a stream');
});
