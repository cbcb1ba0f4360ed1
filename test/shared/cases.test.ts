import { readFileSync } from 'node:fs';
import { c, defineFeed } from 'oneshape';
import { convertDrop } from '../../harness/convert-drop.js';
import { cut } from '../support/convert.js';

const casesOf = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/${name}-cases.json`, import.meta.url), 'utf8'));
const bytesOf = ({ base64, drop }) => (base64 ? Buffer.from(base64, 'base64') : Buffer.from(drop));
const feedOf = (options) => defineFeed(new Function('c', `return { name: 'case', ${options} }`)(c));

describe.each(['wrong-results', 'reader', 'converters'])('%s', (name) => {
  describe.each(casesOf(name))('$id: $why', (one) => {
    test.each([
      ['whole', Infinity],
      ['a byte at a time', 1],
    ])('read %s', async (_, size) => {
      const { lines, rejects, tally } = await convertDrop(feedOf(one.feed), cut(bytesOf(one), [size]));
      // Where a record may be rejected too, the others must still have their values.
      const excused = (index) => one.mayReject && rejects.some((reject) => reject.index === index);
      const clean = one.clean.filter((_, index) => !excused(index));
      expect(lines.map((line) => JSON.parse(line))).toEqual(clean);
      expect(rejects).toHaveLength(one.rejected + one.clean.length - clean.length);
      expect(tally.skipped).toBe(one.skipped);
      const shown = JSON.stringify([lines, rejects.map(({ issues }) => issues)]);
      for (const secret of one.secret ?? []) expect(shown).not.toContain(secret);
      if (one.counted) expect(Object.keys(tally.unknownFields).join()).toContain(one.counted);
      if (one.coerced) expect(Object.values(tally.coercions).flatMap(Object.keys)).toContain(one.coerced);
    });
  });
});

const ID = 'record: c.object({ id: c.int() })';
const field = (converter) => `record: c.object({ a: ${converter} })`;

test.each([
  ['lists-on-the-way', "records: 'orders.lines'", 'record: c.object({ sku: c.string() })'],
  ['array-of-pages', "records: 'data'", ID],
  ['lists-by-key', "records: 'by.*[*]'", ID],
  ['records-in-text', "records: 'Message.Records'", ID],
  ['records-in-base64', "records: 'records.data.logEvents'", ID],
  ['header-row', '`columns`', `records: 'values', ${ID}`],
  ['columns-beside-rows', '`columns`', `records: 'rows', ${ID}`],
  ['skip', '`skip`', ID],
  ['empty-pages', "empty: 'accept'", `records: 'results', ${ID}`],
  ['python', "dialects: ['python']", ID],
  ['script', "dialects: ['javascript']", ID],
  ['line-prefix', "tolerate: ['line-prefix']", ID],
  ['backslashes-as-written', "tolerate: ['backslashes']", ID],
  ['line-breaks-in-text', "tolerate: ['line-breaks']", ID],
  ['leading-zeros', "tolerate: ['leading-zeros']", ID],
  ['currency', '`currency`', field("c.decimal({ locale: 'en-US' })")],
  ['boolean-words', '`aliases`', field('c.boolean()')],
  ['positions', "arrays: 'positions'", 'record: c.object({ bids: c.list(c.object({ px: c.decimal() })) })'],
  ['base64', 'c.base64(', field('c.object({ id: c.int() })')],
  ['infinity', '.nulls(Infinity', field('c.number()')],
  ['time-as-a-list', '`zone`', 'record: c.object({ at: c.timestamp() })'],
  ['other-epochs', '`epoch`', 'record: c.object({ at: c.timestamp() })'],
  ['other-epochs', '`epoch`', 'record: c.object({ due: c.date() })'],
  ['date-at-midnight', '`zone`', 'record: c.object({ b: c.date() })'],
  ['two-digit-year', 'firstYear', field('c.date()')],
  ['zone-names', '`zoneNames`', field('c.timestamp()')],
  ['zone-beside', '`zoneFrom`', 'record: c.object({ at: c.timestamp() })'],
  ['duration', 'c.duration()', field('c.number()')],
  [
    'firestore',
    "dialects: ['firestore']",
    "records: 'documents', record: c.object({ n: c.int().from('fields.qty') })",
  ],
])('without its option, %s gets a message that names %s', async (id, option, options) => {
  const one = [...casesOf('reader'), ...casesOf('converters')].find((other) => other.id === id);
  const { rejects } = await convertDrop(feedOf(options), bytesOf(one));
  expect(rejects.flatMap(({ issues }) => issues.map(({ message }) => message)).join('\n')).toContain(option);
});
