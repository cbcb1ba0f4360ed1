import fc from 'fast-check';
import { c, defineFeed } from 'oneshape';
import { convertDrop } from '../../harness/convert-drop.js';
import { runExample } from '../../shared/engine/examples.js';

fc.configureGlobal({ seed: 20261220, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) });

export function feedOf(record = c.json(), options = {}) {
  return defineFeed({ name: 'test', record, ...options });
}

/** Reads a drop with a feed that takes any record. */
export async function read(drop, options = {}) {
  const result = await convertDrop(feedOf(c.json(), options), drop);
  return {
    ...result,
    records: result.lines.map((line) => JSON.parse(line)),
    /** Each reject as `code@line`. */
    faults: result.rejects.map(({ issues, line }) => `${issues[0].code}@${line}`),
    message: result.rejects[0]?.issues[0].message,
  };
}

/** Converts one field, given as JSON text or left out: its clean value, or else its issues. */
export function field(converter, json, options = {}, lookups = {}) {
  const feed = feedOf(c.object({ v: converter }), options);
  const drop = json === undefined ? '{}' : `{"v":${json}}`;
  const { clean, rejects } = runExample(feed, { drop, lookups }, () => Buffer.alloc(0));
  return clean.length > 0 ? JSON.parse(clean[0]).v : { issues: rejects[0].issues };
}

/** What `field` gives for exactly one issue. */
export function issue(code, message = /./, path = 'v') {
  return { issues: [{ code, path, message: expect.stringMatching(message) }] };
}

/** One test a row of JSON text and what it must give. */
export function converts(converter, rows, options = {}) {
  test.each(rows)('%s', (json, expected) => expect(field(converter, json, options)).toEqual(expected));
}

export function cut(bytes, sizes) {
  const chunks = [];
  for (let at = 0, i = 0; at < bytes.length; i++)
    chunks.push(bytes.subarray(at, (at += sizes[i % sizes.length])));
  return chunks;
}
