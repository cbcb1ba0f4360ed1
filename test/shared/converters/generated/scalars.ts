import { Literal } from './values.js';

const n = (source) => new Literal(source);

/** The source of a converter, two raw values that mean different things to it, and a clean value that need not fit it. */
export const SCALARS = [
  ['c.string()', 'a b', 'c', "'-'"],
  ['c.string()', n('1.10'), true, "''"],
  [
    "c.string({ trim: true, urlDecode: true, escapeHtml: true, replace: { x: 'y' } })",
    ' a%20<x ',
    'b',
    "' '",
  ],
  ['c.int()', 7, '8', '0.5'],
  ['c.int({ min: 1, max: 9 })', '2', 3, '0'],
  ["c.int({ locale: 'de-DE' })", '1.234', '5', '-1'],
  ['c.number({ min: 0 })', n('1.50'), '2e3', '-1'],
  ['c.number().nulls(Infinity, -Infinity).optional()', Infinity, 4, '0'],
  ['c.decimal()', n('1.10'), '3', "'n/a'"],
  ["c.decimal({ scale: 2, round: 'half-even' })", '1.005', 2, "'0'"],
  ['c.decimal({ scale: 2, implied: true })', '1200', 5, "'0.00'"],
  ["c.decimal({ locale: 'en-US', currency: 'USD' })", '$1,250.00', '($3)', "'0'"],
  ['c.boolean({ aliases: { ja: true } })', 'Ja', 0, 'null'],
  ['c.timestamp()', 1709618820, '2020-01-01T00:00:00+01:00', "'never'"],
  [
    "c.timestamp({ zone: 'Europe/Oslo', formats: ['d.M.yy HH:mm'], firstYear: 1950 })",
    '5.3.24 06:07',
    '6.3.24 06:07',
    "''",
  ],
  ["c.timestamp({ epoch: 'us', zoneNames: { EET: '+02:00' } })", '2024-03-05 08:07:00 EET', 5, "''"],
  ['c.date()', '2024-03-05', '20240306', "'0000-00-00'"],
  ["c.date({ epoch: 'days' })", 19787, 3, "'none'"],
  ["c.duration({ unit: 'ms' })", 'PT1H', 90, '0'],
  ["c.enum(['open', 'shut'], { aliases: { 1: 'open' } })", 1, 'SHUT', "'other'"],
  ['c.flags({ read: 1, edit: 2 })', 1, 'edit', "['read', 'read']"],
  ["c.lookup('rows.json', c.object({ name: c.string() }), { key: 'id' })", 1, '2', '{}'],
  ['c.custom((raw) => ({ raw, none: null }), { schema: CUSTOM })', 'a', 'b', '{ raw: null }'],
  ["c.string().pipe(c.list(c.int(), { split: ';' }))", '1;2', '3', '[0.5]'],
].map(([code, one, other, given]) => ({
  code,
  given,
  values: [one, other].map((value) => (value === Infinity ? n('Infinity') : value)),
}));

export const ROWS = '{"id":1,"name":"one"}\n{"id":2,"name":"two"}';

/** A user's schema, which knows nothing of `omitNulls`. */
export const CUSTOM = {
  type: 'object',
  properties: { raw: {}, none: { type: 'null' } },
  required: ['raw', 'none'],
  additionalProperties: false,
};
