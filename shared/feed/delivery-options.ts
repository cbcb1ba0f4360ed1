import { wholeIssue, type Issue } from '../issue.js';
import { oneOf, refuse, type Rule } from '../option-checks.js';

/** The options of a feed that say what the pipeline does with its drops. */
export interface DeliveryOptions<Type extends string = string> {
  /** The `type` of its messages; by default its name. Feeds that share one must have the same clean schema. */
  type?: Type;
  /** `skip`: a drop with the same decompressed bytes as an earlier one of this feed sends nothing. */
  duplicates?: 'skip';
  /** A count, or a share of the records read, such as `'5%'`. Past it, nothing of a drop is published. */
  maxRejects?: number | `${number}%`;
  /** An alarm fires when no drop came for this long, such as `'90m'`, `'24h'` or `'7d'`. */
  expectEvery?: `${number}${'m' | 'h' | 'd'}`;
}

/** @internal */
export interface Delivery {
  readonly skipsDuplicates: boolean;
  readonly maxRejects: DeliveryOptions['maxRejects'];
  readonly expectEveryMinutes: number | undefined;
}

/** @internal How many of its records' rejects a drop keeps when it is past `maxRejects`. */
export const REJECTS_KEPT = 100;

const MINUTES: Record<string, number> = { m: 1, h: 60, d: 24 * 60 };
/** CloudWatch looks no further back for an alarm. */
const LONGEST_SILENCE = 7 * 24 * 60;

/** @internal */
export const NAME: Rule = {
  expected: 'up to 64 letters, digits, "_", "." and "-", starting with a letter or digit',
  test: (value) => typeof value === 'string' && /^[A-Za-z\d][\w.-]{0,63}$/.test(value),
};

/** @internal */
export const DELIVERY_OPTIONS: Record<keyof DeliveryOptions, Rule> = {
  type: NAME,
  duplicates: oneOf('skip'),
  maxRejects: {
    expected: 'a whole number from 0, or a share from "0%" to "100%"',
    test: (value) =>
      typeof value === 'string'
        ? /^\d+(?:\.\d+)?%$/.test(value) && parseFloat(value) <= 100
        : Number.isSafeInteger(value) && (value as number) >= 0,
  },
  expectEvery: {
    expected: 'whole minutes, hours or days, such as "90m", "24h" or "7d"',
    test: (value) => typeof value === 'string' && /^[1-9]\d*[mhd]$/.test(value),
  },
};

/** @internal */
export function deliveryOf(
  where: string,
  { duplicates, maxRejects, expectEvery }: DeliveryOptions,
): Delivery {
  const expectEveryMinutes = expectEvery && parseInt(expectEvery) * MINUTES[expectEvery.at(-1)!]!;
  if (expectEveryMinutes !== undefined && expectEveryMinutes > LONGEST_SILENCE)
    refuse(where, '"expectEvery" can be at most "7d", since an alarm looks no further back.');
  return { skipsDuplicates: duplicates === 'skip', maxRejects, expectEveryMinutes };
}

/** @internal Why a drop with these counts is rejected whole, if it is. */
export function tooManyRejects({ maxRejects }: Delivery, rejected: number, read: number): Issue | undefined {
  if (maxRejects === undefined) return undefined;
  const isOver =
    typeof maxRejects === 'number' ? rejected > maxRejects : 100 * rejected > parseFloat(maxRejects) * read;
  if (!isOver) return undefined;
  return wholeIssue(
    'too_many_rejects',
    `${rejected} of ${read} records were rejected, which is over the feed's \`maxRejects\` of ${maxRejects}, so none is published. Mend the feed or ask for the drop again.`,
  );
}
