import fc from 'fast-check';
import { c, defineFeed } from 'oneshape';
import { framesOf } from '../../../cli/run/spool.js';
import { collect } from '../../../functions/concurrency.js';
import { recordId } from '../../../functions/record-id.js';
import { convertDrop, streamOf } from '../../../harness/convert-drop.js';
import { Conversion } from '../../../shared/engine/conversion.js';
import { cutDrop } from '../../../shared/reader/parts/cut-drop.js';
import { openPart, parentOfLate } from '../../../shared/reader/parts/part-format.js';
import { comparePositions, positionOf } from '../../../shared/reader/records/frame.js';
import { cut } from '../../support/convert.js';
import { anyDrop, feedText, FORMS } from './forms.js';

const feeds = Object.fromEntries(
  Object.keys(FORMS).map((form) => [form, defineFeed(new Function('c', `return ${feedText(form)}`)(c))]),
);
const sizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, maxLength: 5 });

/** Converts each batch as it comes, so that one which is handed on too early shows. */
async function resultsOf(feed, batches) {
  const conversion = new Conversion(feed, { source: 'drop', key: '', lookups: new Map() });
  const results = [];
  for await (const frames of batches) {
    for (const frame of frames) {
      const { index, length, line, column, member } = frame;
      const { json, reject } = conversion.convert(frame) ?? {};
      results.push({
        id: recordId({ id: 'drop' }, frame),
        index,
        length,
        line,
        column,
        member,
        json,
        reject,
      });
    }
  }
  return results;
}

const readWhole = async (feed, chunks) => resultsOf(feed, [(await convertDrop(feed, chunks)).frames]);

test.each(Object.keys(FORMS))('%s: each record has the fields of its own ancestors', async (form) => {
  let seen = 0;
  await fc.assert(
    fc.asyncProperty(anyDrop({ forms: [form] }), async ({ bytes, records }) => {
      const { lines, rejects } = await convertDrop(feeds[form], bytes);
      expect(lines.map((line) => JSON.parse(line))).toEqual(records.filter(({ n }) => n % 1 === 0));
      expect(rejects.map(({ issues }) => issues[0].path)).toEqual(
        records.flatMap(({ n }) => (n % 1 ? 'n' : [])),
      );
      seen += lines.length;
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 5 },
  );
  expect(seen).toBeGreaterThan(50);
});

test('results, positions and ids do not depend on chunks, and positions rise', async () => {
  await fc.assert(
    fc.asyncProperty(anyDrop({ edits: 2 }), sizes, async ({ form, bytes }, chunkSizes) => {
      const feed = feeds[form];
      const { frames } = await convertDrop(feed, bytes);
      const whole = await resultsOf(feed, [frames]);
      expect(await readWhole(feed, cut(bytes, chunkSizes))).toEqual(whole);
      expect(await resultsOf(feed, framesOf(streamOf(cut(bytes, chunkSizes)), feed))).toEqual(whole);
      expect(whole.map(({ index }) => index)).toEqual(whole.map((_, i) => i));
      const positions = frames.map(positionOf);
      expect(positions.filter((one, i) => i > 0 && comparePositions(positions[i - 1], one) >= 0)).toEqual([]);
    }),
  );
});

test('results, positions and ids do not depend on parts', async () => {
  const bounds = fc.record({
    maxBytes: fc.integer({ min: 1, max: 200 }),
    maxRecords: fc.integer({ min: 1, max: 4 }),
  });
  let deepest = 0;
  await fc.assert(
    fc.asyncProperty(anyDrop({ edits: 1 }), sizes, bounds, async ({ form, bytes }, chunkSizes, bounds) => {
      const feed = feeds[form];
      const pieces = await collect(cutDrop(streamOf(cut(bytes, chunkSizes)), feed, bounds));
      const texts = (all) => all.map((piece) => ({ ...piece, bytes: piece.bytes.toString('latin1') }));
      expect(texts(pieces)).toEqual(texts(await collect(cutDrop(streamOf([bytes]), feed, bounds))));
      const parts = pieces.filter(({ kind }) => kind === 'part');
      const batches = parts.map((part) => {
        const late = [];
        for (let id = part.awaitsEnvelope; id !== undefined; id = parentOfLate(late.at(-1)))
          late.push(pieces.find((piece) => piece.id === id).bytes);
        deepest = Math.max(deepest, late.length);
        return openPart(part.bytes, late, feed.reader);
      });
      expect(await resultsOf(feed, batches)).toEqual(await readWhole(feed, bytes));
    }),
  );
  expect(deepest).toBeGreaterThan(1);
});
