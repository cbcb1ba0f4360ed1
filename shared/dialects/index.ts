import type { Dialect, Rewrite } from './dialect.js';
import { dotnet } from './dotnet.js';
import { dynamodb } from './dynamodb.js';
import { firestore } from './firestore.js';
import { mongo } from './mongo.js';
import { python } from './python.js';
import { dateIn, unary } from './values.js';
import { xml } from './xml.js';

/** JavaScript literals: array holes, `undefined` and `new Date(…)`. */
const javascript: Dialect = { holes: true, calls: new Map([['Date', unary(dateIn)]]) };

export const DIALECTS = { xml, mongo, dotnet, dynamodb, javascript, python, firestore };

/** Several dialects as one. Only one dialect has each of the other parts. */
export function combine(dialects: readonly Dialect[]): Dialect {
  const typed = dialects.flatMap(({ isTyped }) => isTyped ?? []);
  const markup = dialects.flatMap(({ isMarkup }) => isMarkup ?? []);
  return {
    ...(Object.assign({}, ...dialects) as Dialect),
    calls: new Map(dialects.flatMap(({ calls = [] }) => [...calls])),
    rewrite: dialects.some(({ rewrite }) => rewrite) ? inTurn(dialects) : undefined,
    isTyped: typed.length > 0 ? (raw) => typed.some((test) => test(raw)) : undefined,
    rewriteData: inTurn(dialects.filter(({ isTyped }) => !isTyped)),
    isMarkup: markup.length > 0 ? (key) => markup.some((test) => test(key)) : undefined,
  };
}

function inTurn(dialects: readonly Dialect[]): Rewrite {
  const rewrites = dialects.flatMap(({ rewrite }) => rewrite ?? []);
  return (raw) => rewrites.reduce((value, rewrite) => rewrite(value), raw);
}
