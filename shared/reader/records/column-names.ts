import { wholeIssue } from '../../issue.js';
import { parse } from '../../json/parser.js';
import { describe, isScalar, RawObject, type Raw } from '../../json/raw.js';
import { ParseFailure, type Syntax } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import type { Columns, Frame } from './frame.js';

/** The names in a list of texts, or of objects with a `name`. A column may have a number for a name, or none. */
export function columnNames(list: Raw): string[] | undefined {
  if (!Array.isArray(list)) return undefined;
  const names = list.map((item) =>
    item instanceof RawObject ? (item.get('name') ?? item.get('Name')) : item,
  );
  return names.every((name) => name === null || (name !== undefined && isScalar(name)))
    ? names.map((name) => String(name ?? ''))
    : undefined;
}

/** What a header row says of the rows after it. */
export function headerColumns({ problem, bytes, start, end }: Frame, syntax: Syntax): Columns {
  if (problem) return problem;
  if (end - start > LIMITS.envelopeBytes)
    return wholeIssue('limit', `The header row is over the limit of ${sizeText(LIMITS.envelopeBytes)}.`);
  const row = parse(bytes, start, end, syntax);
  if (row instanceof ParseFailure) return wholeIssue(row.code, `The header row is malformed. ${row.message}`);
  // A row with no text at all is data, which would be lost if it were taken for names.
  const hasText =
    Array.isArray(row) && row.some((cell) => typeof cell === 'string' || cell instanceof RawObject);
  const hint =
    typeof row === 'string'
      ? " If each row stands alone, with no list around them, give the feed `records: '$'`."
      : " If the rows have no header, remove the feed's `columns`, and give c.object() `arrays: 'positions'`.";
  return (
    (hasText && columnNames(row)) ||
    wholeIssue('type', `Expected a header row of names, found ${describe(row)}.${hint}`)
  );
}
