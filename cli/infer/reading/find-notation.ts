import { syntaxOf, type SyntaxOptions } from '../../../shared/feed/syntax-options.js';
import { Parser } from '../../../shared/json/parser.js';
import { isScalar, sameRaw, type Raw } from '../../../shared/json/raw.js';
import { frameText } from '../../../shared/reader/read-drop.js';
import { parseFrame, Unreadable } from '../../../shared/reader/records/parse-frame.js';
import type { Frame, ReaderSettings } from '../../../shared/reader/records/frame.js';
import { isObject, isText } from '../shape/values.js';

/** The feed options that decide what text can be read. */
export type Notation = Pick<SyntaxOptions, 'syntax'> & Required<Omit<SyntaxOptions, 'syntax'>>;
type Step = Partial<Notation>;

export const PLAIN: Notation = { dialects: [], tolerate: [] };

/** From the most harmless to the boldest. */
const STEPS: Step[] = [
  { dialects: ['mongo'] },
  { dialects: ['javascript'] },
  { dialects: ['python'] },
  { tolerate: ['leading-zeros'] },
  { tolerate: ['backslashes'] },
  { tolerate: ['line-breaks'] },
  { tolerate: ['line-prefix'] },
];
/** Python reads a stray backslash too, but gives `\a` and `\1` a meaning. So it needs signs of its own. */
const PYTHON_SIGNS = /[:,[]\s*(?:True|False|None|nan|-?inf|Decimal|\()|[{,]\s*(?:u?'|\d+:)/;
const MOST_BYTES = 512 * 1024;
/** `C:\new`, `\\server\share` or `DOMAIN\tom`. */
const WINDOWS_NAME = /\b[A-Za-z]:\\|^\\\\\w|^[A-Z][A-Z\d-]+\\\w[\w.-]*$/;

export function extended(notation: Notation, { dialects = [], tolerate = [] }: Step): Notation {
  return {
    ...notation,
    dialects: [...new Set([...notation.dialects, ...dialects])],
    tolerate: [...new Set([...notation.tolerate, ...tolerate])],
  };
}

/** The frames of a text, each with its value. */
export function readText(
  text: Buffer,
  notation: Notation,
  records: ReaderSettings['records'],
): { frame: Frame; value: Raw | Unreadable }[] {
  const { syntax } = syntaxOf('', notation);
  const parser = new Parser(syntax, true);
  return frameText(text, {
    syntax,
    encoding: undefined,
    records,
    surroundings: 'none',
    allOrNothing: false,
  }).map((frame) => ({ frame, value: parseFrame(frame, parser) }));
}

interface Trial {
  /** The objects and lists that were read, by their text and offset. */
  values: Map<string, Raw>;
  bytes: number;
  damaged: number;
}

/**
 * The fewest further options with which the most of some texts can be read, and nothing is read
 * differently. `tolerable` narrows the choice, for excerpts that cannot show what else would change.
 */
export function findNotation(
  texts: readonly Buffer[],
  start: Notation,
  records: ReaderSettings['records'] = 'items',
  tolerable?: Notation['tolerate'],
): Notation {
  let left = MOST_BYTES;
  const troubled: Buffer[] = [];
  for (const text of texts) {
    if (left <= 0 || trialOf([text], start, records).damaged === 0) continue;
    troubled.push(text);
    left -= text.length;
  }
  const steps = STEPS.filter(
    ({ dialects = [], tolerate = [] }) =>
      (start.syntax !== 'strict' || dialects.every((name) => name === 'mongo')) &&
      (!dialects.includes('python') || troubled.some((text) => PYTHON_SIGNS.test(text.toString('latin1')))) &&
      tolerate.every((name) => tolerable?.includes(name) ?? true),
  );
  const pairs = steps.flatMap((one, i) => steps.slice(i + 1).map((other) => [one, other]));

  let notation = start;
  for (let before = trialOf(troubled, start, records); before.damaged > 0;) {
    const best = (choices: Step[][]): { notation: Notation; trial: Trial } | undefined =>
      choices
        .map((choice) => choice.reduce<Notation>(extended, notation))
        .map((next) => ({ notation: next, trial: trialOf(troubled, next, records) }))
        .filter((next) => isBetter(next.trial, before, next.notation, notation))
        .sort((a, b) => b.trial.bytes - a.trial.bytes)[0];
    const found = best(steps.map((step) => [step])) ?? (before.bytes === 0 ? best(pairs) : undefined);
    if (!found) break;
    ({ notation, trial: before } = found);
  }
  const isNew = notation.tolerate.includes('backslashes') && !start.tolerate.includes('backslashes');
  const without = { ...notation, tolerate: notation.tolerate.filter((name) => name !== 'backslashes') };
  return isNew && !keepsValues(trialOf(texts, without, records), trialOf(texts, notation, records))
    ? without
    : notation;
}

function trialOf(texts: readonly Buffer[], notation: Notation, records: ReaderSettings['records']): Trial {
  const trial: Trial = { values: new Map(), bytes: 0, damaged: 0 };
  texts.forEach((text, i) => {
    for (const { frame, value } of readText(text, notation, records)) {
      if (value instanceof Unreadable) trial.damaged++;
      else if (value !== null && !isScalar(value)) {
        trial.values.set(`${i} ${frame.offset}`, value);
        trial.bytes += frame.length;
      }
    }
  });
  return trial;
}

function isBetter(after: Trial, before: Trial, next: Notation, last: Notation): boolean {
  // The tail of a broken line may hold an object too. Only a prefix on most lines shows a habit.
  const dropsPrefix = next.tolerate.includes('line-prefix') && !last.tolerate.includes('line-prefix');
  if (dropsPrefix && (after.bytes < 2 * before.bytes || after.damaged > after.values.size)) return false;
  return after.bytes > before.bytes && (dropsPrefix || keepsValues(before, after));
}

function keepsValues(before: Trial, after: Trial): boolean {
  return [...before.values].every(([at, value]) => isSame(value, after.values.get(at) ?? null));
}

/** `"C:\new"` could be read before, but wrongly. */
function isSame(before: Raw, after: Raw): boolean {
  if (sameRaw(before, after)) return true;
  if (isText(after)) return WINDOWS_NAME.test(after) && !/.\\\\/.test(after);
  const [olds, news] = [before, after].map((raw) =>
    isObject(raw) ? raw.values : Array.isArray(raw) ? raw : [],
  );
  return olds!.length > 0 && olds!.length === news!.length && olds!.every((old, i) => isSame(old, news![i]!));
}
