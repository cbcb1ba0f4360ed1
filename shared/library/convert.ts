import { Converter } from '../core/converter.js';
import { LookupError } from '../core/lookup-error.js';
import type { Surroundings } from '../core/tracker.js';
import { isFeed, type Feed } from '../feed/feed.js';
import type { Issue } from '../issue.js';
import { check, type Rule } from '../option-checks.js';
import { checkDropOptions, tablesFor, type DropOptions } from './options.js';
import { prepare, type PreparedShape, type Result } from './prepared-shape.js';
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
  if (options === undefined) return prepared.convert(value) as Result<T>;
  checkDropOptions('convert()', options);
  return withTables(prepared, options, (tables) => prepared.convert(value, options.key, tables)) as Result<T>;
}

/** @internal A table that is missing or cannot be read is the value's issue. */
export function withTables(
  prepared: PreparedShape,
  options: DropOptions,
  work: (tables?: Surroundings['lookups']) => Result<unknown>,
): Result<unknown> {
  const { lookupFiles } = prepared;
  try {
    return lookupFiles.length > 0 ? work(tablesFor(prepared, lookupFiles, options)) : work();
  } catch (error) {
    if (error instanceof LookupError) return { ok: false, issues: [error.issue] };
    throw error;
  }
}
