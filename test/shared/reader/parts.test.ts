import { readFileSync } from 'node:fs';
import { c, defineFeed } from 'oneshape';
import { collect } from '../../../functions/concurrency.js';
import { recordId } from '../../../functions/record-id.js';
import { convertDrop, streamOf } from '../../../harness/convert-drop.js';
import { Conversion } from '../../../shared/engine/conversion.js';
import { cutDrop } from '../../../shared/reader/parts/cut-drop.js';
import { openPart } from '../../../shared/reader/parts/part-format.js';
import { feedOf } from '../../support/convert.js';

// The release that wrote format 1 made these parts and results. They must not be edited to make a test pass.
const written = JSON.parse(
  readFileSync(new URL('../../fixtures/format-1-parts.json', import.meta.url), 'utf8'),
);

const feedFrom = (options) => defineFeed(new Function('c', `return { name: 'a', ${options} }`)(c));
const framesIn = (parts, feed) =>
  parts.flatMap(({ bytes, late }) => openPart(Buffer.from(bytes), late && Buffer.from(late), feed.reader));

function resultsOf(feed, frames) {
  const conversion = new Conversion(feed, { source: '', key: '', lookups: new Map() });
  return frames.map((frame) => {
    const { json, reject } = conversion.convert(frame);
    return `${recordId({ id: '' }, frame).slice(1)}+${frame.length} ${json ?? reject.issues[0].code}`;
  });
}

describe.each(Object.keys(written))('format 1, %s', (name) => {
  const { drop, parts, results } = written[name];
  const feed = feedFrom(written[name].feed);

  test('queued parts give what they gave', () =>
    expect(resultsOf(feed, framesIn(parts, feed))).toEqual(results));

  test('the drop gets the ids that it got', async () =>
    expect(resultsOf(feed, (await convertDrop(feed, drop)).frames)).toEqual(results));
});

const WITH_DEFAULT = "record: c.object({ ok: c.json().from(c.source.envelope('ok')).default(false) })";

test.each([
  ['path', `records: 'a.r', ${WITH_DEFAULT}`],
  ['path', "records: 'a.r.*', record: c.json()"],
  ['lines', "records: 'n', record: c.json()"],
  ['lines', "columns: 'header', record: c.json()"],
  ['late', `records: 'other', ${WITH_DEFAULT}`],
  ['late', "records: 'r', references: { key: '$ref' }, record: c.json()"],
])('a part of format 1 (%s) is not converted for %s', (name, options) => {
  const [frame] = framesIn(written[name].parts, feedFrom(options));
  expect(frame.problem).toMatchObject({ code: 'recut' });
});

describe('a part that was cut before a deploy', () => {
  const any = { record: c.json() };
  const currency = {
    record: c.object({ in: c.string().from(c.source.envelope('currency')).default('EUR') }),
  };

  async function problemAfter(then, today) {
    const feed = ({ record, ...options }) => feedOf(record, { records: 'r', ...options });
    const drop = streamOf([Buffer.from('{"currency":"USD","r":[{}]}')]);
    const [part] = await collect(cutDrop(drop, feed(then), { maxBytes: 100, maxRecords: 10 }));
    return openPart(part.bytes, [], feed(today).reader)[0].problem;
  }

  test.each<[string, object]>([
    ['envelope', currency],
    ['envelope', { record: c.custom((_, { envelope }) => envelope) }],
    ['envelope', { skip: () => false }],
    ['`references`', { references: { key: '$ref' } }],
    ['`records`', { records: 'r.lines' }],
    ['`columns`', { columns: 'header' }],
    ['`encoding`', { encoding: 'windows-1252' }],
    ['`syntax`', { syntax: 'strict' }],
    ['`tolerate`', { tolerate: ['backslashes'] }],
    ['`allOrNothing`', { allOrNothing: true }],
  ])('is rejected for replay after a change of %s', async (name, change) => {
    expect(await problemAfter(any, { ...any, ...change })).toMatchObject({
      code: 'recut',
      message: expect.stringContaining(name),
    });
  });

  test('serves a feed that needs no more than it has', async () => {
    expect(await problemAfter(any, { record: c.object({}), dialects: ['mongo'] })).toBeUndefined();
    expect(await problemAfter({ ...currency, allOrNothing: true }, any)).toBeUndefined();
  });
});
