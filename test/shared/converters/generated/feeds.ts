import { c, defineFeed } from 'oneshape';
import { DIALECTS } from '../../../../shared/dialects/index.js';
import { Conversion } from '../../../../shared/engine/conversion.js';
import { parseLookupTable } from '../../../../shared/engine/lookup-table.js';
import { frameText } from '../../../../shared/reader/read-drop.js';
import { CUSTOM, ROWS } from './scalars.js';
import { Shapes } from './shapes.js';
import { write } from './values.js';

const lookups = new Map([['rows.json', parseLookupTable('rows.json', Buffer.from(ROWS))]]);

function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** The feed of a seed, its source, some raw records for it, and a function that converts one with a leaf changed. */
export function generateFeed(seed) {
  const random = seeded(seed);
  const maybe = (share, value) => (random() < share ? value : undefined);
  const dialect = maybe(0.5, Object.keys(DIALECTS)[seed % Object.keys(DIALECTS).length]);
  const options = {
    records: 'items.*',
    dialects: dialect && [dialect],
    nulls: maybe(0.25, ['N/A']),
    text: maybe(0.15, { escapeHtml: true }),
    omitNulls: maybe(0.3, true),
    references: dialect ? undefined : maybe(0.3, { key: '$ref' }),
  };
  const shapes = new Shapes(random, options);
  const { code, make } = shapes.object(2, true);
  const source = `{ name: 'seed-${seed}', ...${JSON.stringify(options)}, record: ${code} }`;
  const feed = defineFeed(new Function('c', 'CUSTOM', `return ${source}`)(c, CUSTOM));

  function convert(record, changed, options) {
    const targets = new Map();
    const json = write(record, { dialect, changed, targets });
    const drop = `{"batch":7,"items":{"r":${json}},"targets":{${[...targets].map(([name, one]) => `"${name}":${one}`)}}}`;
    const conversion = new Conversion(feed, { source: 'drop', key: 'drop', lookups }, options);
    const [frame] = frameText(Buffer.from(drop), feed.reader);
    return { drop, outcome: conversion.convert(frame), tally: () => conversion.tally() };
  }
  return { feed, source, records: Array.from({ length: 6 }, make), convert };
}
