import type { Fail } from '../core/fail.js';
import type { JsonSchema } from '../core/schema.js';
import type { Tracker } from '../core/tracker.js';
import { checkOptions, refuse, rules } from '../option-checks.js';

export interface NumberOptions {
  /** The least value allowed. */
  min?: number;
  /** The greatest value allowed. */
  max?: number;
  /** Reads text the way this locale writes numbers, such as `'de-DE'` for `1.234,5`. */
  locale?: string;
}

/** @internal The `min` and `max` of a converter that gives numbers. */
export class Bounds {
  readonly schema: JsonSchema;
  /** Whether there is neither. */
  readonly open: boolean;
  private readonly min: number;
  private readonly max: number;

  constructor(where: string, options: NumberOptions) {
    checkOptions(where, options, { min: rules.number, max: rules.number, locale: rules.text });
    const { min, max } = options;
    this.open = min === undefined && max === undefined;
    this.min = min ?? -Infinity;
    this.max = max ?? Infinity;
    if (this.min > this.max) refuse(where, `"min" is above "max". Swap them.`);
    this.schema = { ...(min !== undefined && { minimum: min }), ...(max !== undefined && { maximum: max }) };
  }

  check(value: number, tracker: Tracker): number | Fail {
    if (value < this.min)
      return tracker.unexpected('value', `at least ${this.min}`, value, 'If that is right, lower `min`.');
    if (value > this.max)
      return tracker.unexpected('value', `at most ${this.max}`, value, 'If that is right, raise `max`.');
    return value;
  }
}
