/** A decimal number, exactly: `digits` × 10^`exponent`. `digits` has no leading zeros, so zero has none at all. */
export interface Digits {
  negative: boolean;
  digits: string;
  exponent: number;
}

export type Rounding = 'half-up' | 'half-even' | 'down';

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
/** Far past any limit, yet safe to add lengths to. */
const LARGEST_EXPONENT = 1e15;

export function parseDigits(text: string): Digits | undefined {
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const fraction = match[3] ?? '';
  const all = match[2] + fraction;
  const digits = all.startsWith('0') ? all.replace(/^0+/, '') : all;
  const power = Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Number(match[4] ?? 0)));
  const exponent = power - fraction.length;
  return {
    negative: match[1] === '-' && digits !== '',
    digits,
    exponent: digits === '' ? Math.min(0, exponent) : exponent,
  };
}

/** The same number without trailing zeros. */
export function trimDigits({ negative, digits, exponent }: Digits): Digits {
  let length = digits.length;
  while (length > 0 && digits[length - 1] === '0') length--;
  return {
    negative,
    digits: digits.slice(0, length),
    exponent: length === 0 ? 0 : exponent + digits.length - length,
  };
}

export function sameNumber(a: string, b: string): boolean {
  const [x, y] = [a, b].map(parseDigits).map((digits) => digits && trimDigits(digits));
  return !!x && !!y && x.negative === y.negative && x.digits === y.digits && x.exponent === y.exponent;
}

export function nearestNumber({ negative, digits, exponent }: Digits): number {
  return Number(`${negative ? '-' : ''}${digits || '0'}e${exponent}`);
}

/** How long `writeDigits` will be, give or take the sign and point. */
export function writtenLength({ digits, exponent }: Digits, places: number): number {
  return Math.max(1, digits.length + exponent) + places;
}

/** Plain notation with exactly `places` decimal places, which must be enough. */
export function writeDigits({ negative, digits, exponent }: Digits, places: number): string {
  const all = (digits === '' ? '' : digits + '0'.repeat(exponent + places)).padStart(places + 1, '0');
  const point = all.length - places;
  return `${negative ? '-' : ''}${all.slice(0, point)}${places > 0 ? '.' : ''}${all.slice(point)}`;
}

/** Rounds a trimmed number that has more than `places` places. `half-up` takes a tie away from zero. */
export function roundDigits(
  { negative, digits, exponent }: Digits,
  places: number,
  rounding: Rounding,
): Digits {
  const keep = digits.length + exponent + places;
  let kept = digits.slice(0, Math.max(0, keep));
  const next = keep < 0 ? '0' : digits[keep]!;
  const tie = next === '5' && keep === digits.length - 1;
  const odd = Number(kept.at(-1) ?? 0) % 2 === 1;
  if (rounding !== 'down' && next >= '5' && !(tie && rounding === 'half-even' && !odd)) {
    let at = kept.length - 1;
    while (kept[at] === '9') at--;
    kept = `${kept.slice(0, Math.max(0, at))}${Number(kept[at] ?? 0) + 1}`.padEnd(
      kept.length + (at < 0 ? 1 : 0),
      '0',
    );
  }
  return { negative: negative && kept !== '', digits: kept, exponent: -places };
}
