import { parseText } from '../json/parser.js';
import { isNumber, type Raw } from '../json/raw.js';
import { JSON5, ParseFailure } from '../json/syntax.js';
import { writeEpoch } from '../time/epoch.js';

/** A number that a format writes as text, so as to keep its digits. */
export function numberIn(raw: Raw | undefined): Raw | undefined {
  if (typeof raw !== 'string') return isNumber(raw) ? raw : undefined;
  const parsed = parseText(raw, JSON5);
  return !(parsed instanceof ParseFailure) && (isNumber(parsed) || raw === 'NaN') ? parsed : undefined;
}

/** A date given as text, or as milliseconds since 1970. */
export function dateIn(raw: Raw | undefined): Raw | undefined {
  return typeof raw === 'string' ? raw : isNumber(raw) ? writeEpoch(String(raw), 'ms') : undefined;
}

/** A call with exactly one argument. */
export function unary(read: (argument: Raw) => Raw | undefined): (args: Raw[]) => Raw | undefined {
  return (args) => (args.length === 1 ? read(args[0]!) : undefined);
}
