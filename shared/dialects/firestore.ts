import { RawObject, type Raw } from '../json/raw.js';
import type { Dialect } from './dialect.js';
import { numberIn } from './values.js';

/** The plain value of `{ stringValue: … }` and its kin, or undefined for anything else. */
function typed(raw: Raw): Raw | undefined {
  if (!(raw instanceof RawObject) || raw.keys.length !== 1) return undefined;
  const inner = raw.values[0]!;
  switch (raw.keys[0]) {
    case 'stringValue':
    case 'timestampValue':
    case 'bytesValue':
    case 'referenceValue':
      return typeof inner === 'string' ? inner : undefined;
    case 'integerValue':
    case 'doubleValue':
      return numberIn(inner);
    case 'booleanValue':
      return typeof inner === 'boolean' ? inner : undefined;
    case 'nullValue':
      return inner === null || inner === 'NULL_VALUE' || inner === 0 ? null : undefined;
    case 'geoPointValue':
      return inner instanceof RawObject ? inner : undefined;
    case 'arrayValue': {
      const items = contentOf(inner, 'values', []);
      return Array.isArray(items) ? items.map(value) : undefined;
    }
    case 'mapValue': {
      const fields = contentOf(inner, 'fields', RawObject.of([]));
      return fields instanceof RawObject ? members(fields) : undefined;
    }
    default:
      return undefined;
  }
}

/** Firestore leaves the key out where the list or map is empty. */
function contentOf(box: Raw, key: string, empty: Raw): Raw | undefined {
  if (!(box instanceof RawObject) || box.keys.length > 1) return undefined;
  return box.keys.length === 0 ? empty : box.get(key);
}

function value(raw: Raw): Raw {
  const plain = typed(raw);
  return plain === undefined ? members(raw) : plain;
}

/** The keys of a map are names, even `stringValue`, so this works from the outside in. */
function members(raw: Raw): Raw {
  if (Array.isArray(raw)) return raw.map(value);
  return raw instanceof RawObject ? new RawObject(raw.keys, raw.values.map(value)) : raw;
}

/** Firestore's typed values. */
export const firestore: Dialect = { rewrite: members };
