import { RawObject, type Raw } from '../json/raw.js';
import { typedValues } from './dialect.js';
import { numberIn } from './values.js';

/** Firestore's typed values. */
export const firestore = typedValues((type, inner, rewrite) => {
  switch (type) {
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
      return Array.isArray(items) ? rewrite(items) : undefined;
    }
    case 'mapValue': {
      const fields = contentOf(inner, 'fields', RawObject.of([]));
      return fields instanceof RawObject ? rewrite(fields) : undefined;
    }
    default:
      return undefined;
  }
});

/** Firestore leaves the key out where the list or map is empty. */
function contentOf(box: Raw, key: string, empty: Raw): Raw | undefined {
  if (!(box instanceof RawObject) || box.keys.length > 1) return undefined;
  return box.keys.length === 0 ? empty : box.get(key);
}
