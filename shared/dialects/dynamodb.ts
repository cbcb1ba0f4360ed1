import { RawObject } from '../json/raw.js';
import { typedValues } from './dialect.js';
import { numberIn } from './values.js';

/** DynamoDB's typed attribute values. */
export const dynamodb = typedValues((type, inner, rewrite) => {
  switch (type) {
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
      return Array.isArray(inner) ? rewrite(inner) : undefined;
    case 'M':
      return inner instanceof RawObject ? rewrite(inner) : undefined;
    default:
      return undefined;
  }
});
