import { Converter } from '../core/converter.js';
import { LookupError } from '../core/lookup-error.js';
import type { Surroundings } from '../core/tracker.js';
import { isFeed, type Feed } from '../feed/feed.js';
import type { Issue } from '../issue.js';
import type { Raw } from '../json/raw.js';
import { check, type Rule } from '../option-checks.js';
import { checkDropOptions, tablesFor, type DropOptions } from './options.js';
import { prepare, type PreparedShape, type Result } from './prepared-shape.js';
import { NotData, rawOf } from './raw-of.js';
import type { Spelt } from './spelt.js';

/** @internal */
export const SHAPE: Rule = {
  expected: 'a converter or a feed, made by this copy of oneshape',
  test: (value) => value instanceof Converter || isFeed(value),
};

const checkShape = (shape: unknown): void => check('convert()', 'the first argument', shape, SHAPE);

/** Converts a JavaScript value, as one record. Bad data gives issues, never an exception. */
export function convert<T>(
  shape: Converter<T> | Feed<T>,
  value: unknown,
  options?: DropOptions,
): { ok: true; value: T } | { ok: false; issues: Spelt<Issue>[] } {
  const prepared = prepare(shape, checkShape);
  if (options !== undefined) checkDropOptions('convert()', options);
  const raw = rawOf(value);
  if (raw instanceof NotData) return { ok: false, issues: [raw.issue()] };
  return (options ? convertWith(prepared, raw, options) : prepared.convert(raw)) as Result<T>;
}

/** @internal */
export function convertWith(
  prepared: PreparedShape,
  raw: Raw,
  options: DropOptions,
  place?: Surroundings['place'],
): Result<unknown> {
  const { lookupFiles } = prepared;
  try {
    const tables = lookupFiles.length > 0 ? tablesFor(prepared, lookupFiles, options) : undefined;
    return prepared.convert(raw, options.key, tables, place);
  } catch (error) {
    if (error instanceof LookupError) return { ok: false, issues: [error.issue] };
    throw error;
  }
}
