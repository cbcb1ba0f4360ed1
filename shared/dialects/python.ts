import type { Dialect } from './dialect.js';
import { numberIn, unary } from './values.js';

/** What Python prints for a dict. The parser reads its words, tuples and strings. */
export const python: Dialect = { calls: new Map([['Decimal', unary(numberIn)]]) };
