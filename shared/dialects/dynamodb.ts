import { RawObject, type Raw } from '../json/raw.js';
import type { Dialect } from './dialect.js';
import { numberIn } from './values.js';

/** The plain value of `{ S: … }` and its kin, or undefined for anything else. */
function attribute(raw: Raw): Raw | undefined {
  if (!(raw instanceof RawObject) || raw.keys.length !== 1) return undefined;
  const inner = raw.values[0]!;
  switch (raw.keys[0]) {
    case 'S':
    case 'B':
      return typeof inner === 'string' ? inner : undefined;
    case 'N':
      return numberIn(inner);
    case 'BOOL':
      return typeof inner === 'boolean' ? inner : undefined;
    case 'NULL':
      return inner === true ? null : undefined;
    case 'SS':
    case 'BS':
      return Array.isArray(inner) ? inner : undefined;
    case 'NS':
      return Array.isArray(inner) ? inner.map((item) => numberIn(item) ?? item) : undefined;
    case 'L':
      return Array.isArray(inner) ? inner.map(value) : undefined;
    case 'M':
      return inner instanceof RawObject ? item(inner) : undefined;
    default:
      return undefined;
  }
}

function value(raw: Raw): Raw {
  const plain = attribute(raw);
  return plain === undefined ? item(raw) : plain;
}

/** An item's own keys are names, even `S` or `M`, so this works from the outside in. */
function item(raw: Raw): Raw {
  if (Array.isArray(raw)) return raw.map(value);
  return raw instanceof RawObject ? new RawObject(raw.keys, raw.values.map(value)) : raw;
}

/** DynamoDB's typed attribute values. */
export const dynamodb: Dialect = { rewrite: item };
