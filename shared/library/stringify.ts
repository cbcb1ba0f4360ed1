import { randomUUID } from 'node:crypto';
import { ExactNumber } from '../json/exact-number.js';
import { notJson } from '../json/js-values.js';
import { writeJson } from '../json/writer.js';

/** What `JSON.stringify` gives, but with all the digits of an `ExactNumber` or a `bigint`, as a number. */
export function stringify(value: unknown): string {
  if (!notJson(value)) return writeJson(value);
  // Node 20 has no way to hand digits to JSON.stringify, so they pass through it as marked text.
  const mark = randomUUID();
  const marked = JSON.stringify(value, function (this: Record<string, unknown>, key, json: unknown) {
    const exact = [this[key], json].find((one) => one instanceof ExactNumber || typeof one === 'bigint');
    return exact === undefined ? json : `${mark}${String(exact)}`;
  }) as string | undefined;
  return marked?.replace(new RegExp(`"${mark}([^"]+)"`, 'g'), '$1') ?? 'null';
}
