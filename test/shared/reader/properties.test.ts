import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { c } from 'oneshape';
import { convertDrop, streamOf } from '../../../harness/convert-drop.js';
import { Conversion } from '../../../shared/engine/conversion.js';
import { cutDrop } from '../../../shared/reader/parts/cut-drop.js';
import { openPart } from '../../../shared/reader/parts/part-format.js';
import { cut, feedOf, read } from '../../support/convert.js';

const TRICKY = [
  '"',
  "'",
  '\\',
  '{',
  '}',
  '[',
  ']',
  ',',
  ':',
  '/',
  '*',
  '//',
  '/*',
  '*/',
  ' ',
  '\n',
  '\r',
  'é',
  '😀',
  '\u2028',
  '\ufeff',
  '0',
  'a',
  '<',
];
const text = fc.oneof(fc.string({ unit: fc.constantFrom(...TRICKY) }), fc.string({ unit: 'binary' }));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.constantFrom(null, true, false),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(text, tie('value'), { maxKeys: 3 }),
  ),
}));
const record = fc.dictionary(text, value, { maxKeys: 4 });
const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });
const edit = fc.record({
  at: fc.nat(),
  remove: fc.constantFrom(0, 1, 1, 5, Infinity),
  insert: fc.constantFrom('', '', ...TRICKY),
  loseStart: fc.boolean(),
});

function damage(line, { at, remove, insert, loseStart }) {
  const from = at % (line.length + 1);
  return loseStart && remove > 1
    ? line.slice(from)
    : line.slice(0, from) + insert + line.slice(from + remove);
}

/** Puts white space from `spaces` between the tokens of some JSON. */
function spread(json, spaces) {
  let i = 0;
  return json.replace(/"(?:[^"\\]|\\.)*"|[^"[\]{}:,]+|./gs, (token) => token + spaces[i++ % spaces.length]);
}

test('valid JSON reads as JSON.parse reads it', async () => {
  const spaces = fc.array(fc.constantFrom('', '', '', ' ', '\n', '\r\n', '\t', '\n  '), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(value, { minLength: 1, maxLength: 5 }),
      spaces,
      fc.constantFrom('json5', 'strict'),
      async (values, gaps, syntax) => {
        const texts = values.map((one) => spread(JSON.stringify(one), gaps));
        const expected = { records: texts.map((one) => JSON.parse(one)), faults: [] };
        expect(await read(texts.join('\n'), { syntax, records: '$' })).toMatchObject(expected);
        expect(await read(`[${texts.join(',\n')}]`, { syntax })).toMatchObject(expected);
        expect(await read(`{"r":[\n${texts.join(',\n')}]}`, { syntax, records: 'r' })).toMatchObject(
          expected,
        );
      },
    ),
  );
});

test("damaging one line of NDJSON never changes another line's record", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(record, { minLength: 2, maxLength: 5 }),
      fc.nat(),
      edit,
      fc.constantFrom('json5', 'strict'),
      async (records, pick, change, syntax) => {
        const lines = records.map((one, n) => JSON.stringify({ n, ...one }));
        const at = pick % lines.length;
        const damaged = damage(lines[at], change);
        const drop = Buffer.from(`${lines.with(at, damaged).join('\n')}\n`);
        const result = await read(drop, { syntax });
        const from = Buffer.byteLength(
          lines
            .slice(0, at)
            .map((line) => `${line}\n`)
            .join(''),
        );
        const others = result.frames.filter(
          ({ offset }) => offset < from || offset > from + Buffer.byteLength(damaged),
        );
        expect(
          others.map(({ bytes, start, end, problem }) => problem ?? bytes.toString('utf8', start, end)),
        ).toEqual(lines.toSpliced(at, 1));
      },
    ),
  );
});

const context = c.object({
  value: c.json().from(c.source.self),
  batch: c.json().from(c.source.envelope('batch')).optional(),
  line: c.int().from(c.source.line),
});
const drops = fc
  .record({
    records: fc.array(record, { maxLength: 8 }),
    layout: fc.nat(4),
    edits: fc.array(edit, { maxLength: 3 }),
    form: fc.nat(3),
  })
  .map(({ records, layout, edits, form }) => {
    const envelope = JSON.stringify({ r: records, batch: 'é' });
    const whole = [
      records.map((one) => JSON.stringify(one)).join('\n'),
      JSON.stringify(records),
      JSON.stringify(records, null, 1),
      envelope,
      `${envelope}\n${envelope}`,
    ][layout];
    const drop = edits.reduce(damage, whole);
    const bytes =
      form === 1
        ? Buffer.from(`\ufeff${drop}`, 'utf16le')
        : form === 2
          ? gzipSync(drop).subarray(0, edits.length > 1 ? -12 : undefined)
          : Buffer.from(drop);
    return { bytes, feed: layout < 3 ? feedOf() : feedOf(context, { records: 'r' }) };
  });

function summary({ frames, lines, rejects }) {
  return {
    lines,
    rejects,
    places: frames.map(({ index, offset, length, line, column }) => [index, offset, length, line, column]),
  };
}

test('results and positions do not depend on where chunks are cut, and offsets rise', async () => {
  await fc.assert(
    fc.asyncProperty(drops, sizes, async ({ bytes, feed }, chunkSizes) => {
      const whole = await convertDrop(feed, bytes);
      expect(summary(await convertDrop(feed, cut(bytes, chunkSizes)))).toEqual(summary(whole));
      expect(
        whole.frames.filter((frame, i) => frame.index !== i || frame.offset <= whole.frames[i - 1]?.offset),
      ).toEqual([]);
    }),
  );
});

test('results and positions do not depend on whether records are parsed ahead', async () => {
  let parsed = 0;
  await fc.assert(
    fc.asyncProperty(drops, sizes, fc.boolean(), async ({ bytes, feed }, chunkSizes, isCut) => {
      const eager = { ...feed, reader: { ...feed.reader, parsesAhead: true } };
      const result = await convertDrop(eager, isCut ? cut(bytes, chunkSizes) : bytes);
      parsed += result.frames.filter((frame) => frame.value).length;
      expect(summary(result)).toEqual(summary(await convertDrop(feed, bytes)));
    }),
  );
  expect(parsed).toBeGreaterThan(50);
});

test('results and positions do not depend on where parts are cut', async () => {
  await fc.assert(
    fc.asyncProperty(
      drops,
      sizes,
      fc.integer({ min: 1, max: 200 }),
      fc.integer({ min: 1, max: 4 }),
      async ({ bytes, feed }, chunkSizes, maxBytes, maxRecords) => {
        const cutUp = async (chunks) => {
          const pieces = [];
          for await (const piece of cutDrop(streamOf(chunks), feed, { maxBytes, maxRecords }))
            pieces.push(piece);
          return pieces;
        };
        const pieces = await cutUp(cut(bytes, chunkSizes));
        expect(pieces).toEqual(await cutUp([bytes]));
        const late = (id) => pieces.find((piece) => piece.kind === 'envelope' && piece.id === id)?.bytes;
        const parts = pieces.filter(({ kind }) => kind === 'part');
        expect(parts.filter(({ count }) => count > maxRecords)).toEqual([]);
        const frames = parts.flatMap((part) => openPart(part.bytes, late(part.awaitsEnvelope)));
        const conversion = new Conversion(feed, { source: 'drop', key: '', lookups: new Map() });
        const outcomes = frames.map((frame) => conversion.convert(frame));
        const result = {
          frames,
          lines: outcomes.flatMap(({ json }) => json ?? []),
          rejects: outcomes.flatMap(({ reject }) => reject ?? []),
        };
        expect(summary(result)).toEqual(summary(await convertDrop(feed, bytes)));
      },
    ),
  );
});
