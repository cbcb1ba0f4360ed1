import { wholeIssue, type Issue } from '../../issue.js';
import { parse } from '../../json/parser.js';
import { RawObject, type Raw } from '../../json/raw.js';
import { ParseFailure } from '../../json/syntax.js';
import { positionOf } from '../../path.js';
import type { Envelope, Frame, ReaderSettings, RecordsPath } from '../records/frame.js';
import { canonicalEncoding } from '../text/encodings.js';

/** Each setting that decides how a drop is cut, as a user knows it. Parts store the keys. */
const NAMES = {
  records: '`records`',
  header: '`columns`',
  acceptsEmpty: '`empty`',
  encoding: '`encoding`',
  syntax: '`syntax`, `tolerate` or `dialects`',
  surroundings: 'use of the envelope or of `references`',
  allOrNothing: '`allOrNothing`',
};

type Setting = keyof typeof NAMES;

/** The settings that a part was cut with. */
export type CutFor = Record<Setting, string | boolean>;

const SYNTAX_FLAGS = ['strict', 'lineBreaks', 'leadingZeros', 'linePrefix', 'scripts', 'python'] as const;

export function cutFor(settings: ReaderSettings): CutFor {
  const { records, syntax } = settings;
  return {
    records: typeof records === 'object' ? JSON.stringify(records.steps) : records,
    header: settings.columns === 'header',
    acceptsEmpty: settings.empty === 'accept',
    encoding: canonicalEncoding(settings.encoding ?? 'utf8')!,
    syntax: [syntax.escapes, ...SYNTAX_FLAGS.filter((flag) => syntax[flag])].join(),
    surroundings: settings.surroundings,
    allOrNothing: settings.allOrNothing,
  };
}

/** Why a part's frames must not be converted with today's settings, if so. A part of format 1 has no `then`. */
export function staleness(
  then: CutFor | undefined,
  frames: Frame[],
  today: ReaderSettings,
): Issue | undefined {
  const changed = then ? changeSince(then, cutFor(today)) : changeShownBy(frames, today);
  return (
    changed &&
    wholeIssue(
      'recut',
      `The feed's ${NAMES[changed]} changed while the drop was under way, after this record was cut from it. Replay the drop.`,
    )
  );
}

function changeSince(then: CutFor, today: CutFor): Setting | undefined {
  // A part that has more than is needed now still serves.
  const needed = { ...today };
  if (today.surroundings === 'none') needed.surroundings = then.surroundings;
  if (!today.allOrNothing) needed.allOrNothing = then.allOrNothing;
  return (Object.keys(NAMES) as Setting[]).find((setting) => then[setting] !== needed[setting]);
}

/** Format 1 does not say what it was cut for, but its frames show much of it. */
function changeShownBy(
  frames: Frame[],
  { records, columns, surroundings, syntax }: ReaderSettings,
): Setting | undefined {
  // Its writer knew none of these.
  if (columns === 'header') return 'header';
  if (syntax.lineBreaks || syntax.linePrefix || syntax.python || syntax.escapes === 'as-written')
    return 'syntax';
  const path = typeof records === 'object' ? records : undefined;
  const isKeyed = path?.steps.at(-1)?.kind === 'each';
  const keys = path?.steps.slice(0, isKeyed ? -1 : undefined) ?? [];
  if (keys.some(({ kind }) => kind !== 'key')) return 'records';

  let checked: Envelope | undefined;
  for (const { problem, key, line, column, envelope, bytes, start, end } of frames) {
    if (problem) continue;
    if (isKeyed !== (key !== undefined) || (path && line === 1 && column === 1)) return 'records';
    if (!envelope && surroundings !== 'none') return 'surroundings';
    if (!envelope || envelope === checked || envelope.problem) continue;
    checked = envelope;
    const value = parse(envelope.bytes, 0, envelope.bytes.length, syntax);
    if (value instanceof ParseFailure) continue;
    // A document holds its records, where a mere envelope has null.
    const atPath = follow(value, keys);
    const isDocument = atPath !== null && envelope.bytes.includes(bytes.subarray(start, end));
    if (atPath === undefined || (atPath !== null && !isDocument)) return 'records';
    if (surroundings === 'document' && !isDocument) return 'surroundings';
  }
  return undefined;
}

function follow(root: Raw, keys: RecordsPath['steps']): Raw | undefined {
  return keys.reduce<Raw | undefined>((value, step) => {
    if (step.kind !== 'key') return undefined;
    if (value instanceof RawObject) return value.get(step.key);
    return Array.isArray(value) ? value[positionOf(step.key) ?? -1] : undefined;
  }, root);
}
