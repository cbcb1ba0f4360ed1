/** A drop that is unusual in one way, and a plain one to hold it against. Each is made to a given size. */
export interface Shape {
  name: string;
  /** The feed's options, as source text. */
  feed: string;
  /** The twin's, where they differ. */
  plainFeed?: string;
  /** The size of the smaller drop. */
  bytes: number;
  awkward: Maker;
  plain: Maker;
}

type Maker = (bytes: number) => Iterable<string>;
type Item = (i: number) => string;

const MB = 1e6;
const ANY = 'record: c.json()';

function repeated(before: string, item: Item, between: string, after: string): Maker {
  return function* (bytes) {
    yield before;
    for (let i = 0, size = 0; size < bytes; i++) {
      const piece = (i > 0 ? between : '') + item(i);
      size += Buffer.byteLength(piece);
      yield piece;
    }
    yield after;
  };
}

const lines = (item: Item): Maker => repeated('', item, '\n', '\n');
const array = (item: Item): Maker => repeated('[', item, ',', ']');
const many = (count: number, item: Item): string => Array.from({ length: count }, (_, i) => item(i)).join();
const reading =
  (value: string): Item =>
  (i) =>
    `{"id":${i},"sensor":"hall-${i % 97}","unit":"kelvin","value":${value},"tags":["inner","north"],"ok":true}`;
const PLAIN_READING = reading('25.125');

/** Records on one line, each with something that plain JSON lacks or seldom has. */
const spelling = (name: string, item: Item, feed = ANY): Shape => ({
  name: `One line, with ${name}`,
  feed,
  bytes: 2.5 * MB,
  awkward: array(item),
  plain: array(PLAIN_READING),
});

/** Each record is one long text. */
const longText = (name: string, piece: string): Shape => {
  const record = (unit: string) => () => `{"text":"${unit.repeat((4 * MB) / Buffer.byteLength(unit))}"}`;
  return {
    name: `4 MB of ${name} in a string`,
    feed: ANY,
    bytes: 4 * MB,
    awkward: lines(record(piece)),
    plain: lines(record('ab')),
  };
};

const keyed = (name: string, key: (i: number, n: number) => string, feed: string): Shape => ({
  name,
  feed,
  bytes: 2.5 * MB,
  awkward: lines((i) => `{"rows":[${many(500, () => `{${many(3, (n) => `"${key(i, n)}":${n}`)}}`)}]}`),
  plain: lines(() => `{"rows":[${many(500, () => `{${many(3, (n) => `"ke${n}":${n}`)}}`)}]}`),
});
const status = (_: number, n: number): string => ['200', '404', '1003'][n]!;

/** The twin has the same keys, a thousand to a record. */
const wide = (name: string, feed: string): Shape => ({
  name,
  feed,
  bytes: 4.5 * MB,
  awkward: lines((i) => `{${many(100_000, (n) => `"k${n}":${i + n}`)}}`),
  plain: lines((i) => `{${many(1000, (n) => `"k${(i % 100) * 1000 + n}":${(i % 100) * 1000 + n}`)}}`),
});

const withContext = (name: string, read: string, awkward: Maker, rest = ''): Shape => {
  const feed = (body: string): string =>
    `${rest} record: c.object({ unit: c.string(), items: c.list(c.int().map((n, context) => ${body})) })`;
  return {
    name,
    feed: feed(`(${read} ? n : n)`),
    plainFeed: feed('n'),
    bytes: 2.5 * MB,
    awkward,
    plain: awkward,
  };
};

export const SHAPES: Shape[] = [
  spelling('2.5E-9', reading('2.5E-9')),
  spelling('NaN', reading('NaN')),
  spelling('comments', reading('1 /* a */')),
  spelling('unquoted keys', (i) => PLAIN_READING(i).replace(/"(\w+)":/g, '$1:')),
  spelling('single quotes', (i) => PLAIN_READING(i).replaceAll('"', "'")),
  spelling('hexadecimal', reading('0x1F3A')),
  spelling('30-digit numbers', reading('1234567890'.repeat(3))),
  spelling(
    "Python's literals",
    (i) => reading('None')(i).replaceAll('"', "'").replace('true', 'True'),
    `dialects: ['python'], ${ANY}`,
  ),
  spelling('a new key in each record', (i) => PLAIN_READING(i).replace('"unit"', `"u${i}"`)),
  spelling('keys in Cyrillic', (i) => PLAIN_READING(i).replace(/"(\w+)":/g, '"ж$1":')),
  spelling('a repeated key', (i) => PLAIN_READING(i).replace('"unit":"kelvin"', '"ok":true')),
  keyed('Keys such as "404", in c.json', status, ANY),
  keyed('Keys such as "404", in c.map', status, 'record: c.object({ rows: c.list(c.map(c.int())) })'),
  wide('Records of 100,000 keys, in c.json', ANY),
  wide('Records of 100,000 keys, in c.map', 'record: c.map(c.int())'),
  wide('Records of 100,000 keys, through .map()', 'record: c.json().map((value) => value)'),
  wide('Records of 100,000 undeclared keys', 'record: c.object({ id: c.int().optional() })'),
  longText('\\n', '\\n'),
  longText('\\u00e9', '\\u00e9'),
  longText('\\u0001', '\\u0001'),
  longText('emoji', '😀'),
  withContext(
    'context.parent, from 20,000 items',
    'context.parent',
    lines(() => `{"unit":"m","items":[${many(20_000, String)}]}`),
  ),
  withContext(
    'context.envelope, of 2,000 keys',
    'context.envelope',
    repeated(
      `{${many(2000, (n) => `"k${n}":1`)},"data":[`,
      () => `{"unit":"m","items":[${many(20, String)}]}`,
      ',',
      ']}',
    ),
    "records: 'data',",
  ),
  {
    name: 'Records nested 200 deep',
    feed: ANY,
    bytes: 2.5 * MB,
    awkward: lines((i) => `${'{"a":'.repeat(200)}${i}${'}'.repeat(200)}`),
    plain: lines((i) => `{"a":[${many(200, () => `{"a":${i % 10}}`)}]}`),
  },
  {
    name: 'Blank lines and spaces between records',
    feed: ANY,
    bytes: 2.5 * MB,
    awkward: repeated('', PLAIN_READING, '  \r\n'.repeat(200), '\n'),
    plain: lines(PLAIN_READING),
  },
  {
    name: 'Records with nothing between them',
    feed: ANY,
    bytes: 2.5 * MB,
    awkward: repeated('', PLAIN_READING, '', ''),
    plain: lines(PLAIN_READING),
  },
];
