import { RawObject, type Raw } from '../json/raw.js';
import { rewriter, type Dialect } from './dialect.js';
import { dateIn, numberIn, unary } from './values.js';

const textIn = (raw: Raw | undefined): Raw | undefined => (typeof raw === 'string' ? raw : undefined);

/** The shell reads a time with no zone as UTC. */
function isoDateIn(raw: Raw): Raw | undefined {
  const [, day, time = '00:00'] =
    (typeof raw === 'string' && /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+))?$/.exec(raw)) || [];
  return day ? `${day}T${time}Z` : dateIn(raw);
}

function binaryIn(raw: Raw): Raw | undefined {
  const isBinary = raw instanceof RawObject && raw.keys.length === (raw.keys.includes('subType') ? 2 : 1);
  return isBinary ? textIn(raw.get('base64')) : undefined;
}

const WRAPPERS = new Map<string, (inner: Raw) => Raw | undefined>([
  ['$oid', textIn],
  ['$uuid', textIn],
  ['$symbol', textIn],
  ['$numberInt', numberIn],
  ['$numberLong', numberIn],
  ['$numberDouble', numberIn],
  ['$numberDecimal', numberIn],
  ['$date', dateIn],
  ['$binary', binaryIn],
  ['$undefined', () => null],
]);

/** MongoDB's extended JSON, its shell notation, and the C# driver's `{ _t, _v }`. */
export const mongo: Dialect = {
  rewrite: rewriter((object) => {
    const { keys, values } = object;
    if (keys.length === 1) return WRAPPERS.get(keys[0]!)?.(values[0]!);
    return keys.length === 2 && keys.includes('_t') ? object.get('_v') : undefined;
  }),
  calls: new Map([
    ...['ObjectId', 'UUID'].map((name) => [name, unary(textIn)] as const),
    ['Date', unary(dateIn)],
    ['ISODate', unary(isoDateIn)],
    ...['NumberInt', 'NumberLong', 'NumberDecimal', 'Int32', 'Long', 'Double', 'Decimal128'].map(
      (name) => [name, unary(numberIn)] as const,
    ),
    ['BinData', (args: Raw[]) => (args.length === 2 ? textIn(args[1]) : undefined)],
  ]),
};
