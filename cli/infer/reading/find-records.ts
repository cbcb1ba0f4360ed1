import { wordsOf } from '../../../shared/fields/key-styles.js';
import type { Raw, RawObject } from '../../../shared/json/raw.js';
import { LIMITS } from '../../../shared/limits.js';
import type { TextReading } from '../shape/in-text.js';
import { commonest, isObject, share } from '../shape/values.js';
import { besideOf, pathText, weightOf, type Beside } from './beside.js';
import { candidatesIn, itemsAt, recordsPath, type Candidate } from './candidates.js';
import { areRows, hasHeader } from './find-columns.js';
import { isDynamoItem } from './find-dialects.js';

/** Keys that hold an envelope's records, and seldom a part of one record. */
const USUAL_KEYS =
  /^(?:records|data|results?|logEvents|rows|features|\$?values?|hits|docs|documents|edges|nodes)$/i;
/** Keys that hold either. */
const COMMON_KEYS = /^(?:items|events|entries|entry|list|elements|objects|content)$/i;
/** A list this long is seldom a part of one record, and one of `VAST` hardly ever. */
const MANY = 10;
const VAST = 100;
/** The most that is worth repeating in each record. */
export const MOST_CARRIED = 2048;
/** How many top-level values are searched for candidates, and how many are judged. */
const MOST_SEARCHED = 40;
const MOST_JUDGED = 2000;

/** The top-level values at the start of one text. */
export interface Opening {
  name: string;
  values: Raw[];
  /** Whether the first of them goes on past the part that was read. */
  cut: boolean;
}

/** Where the records of some samples are. */
export interface Layout {
  records?: string;
  /** `header`, or the keys of the names in the envelope. */
  columns?: 'header' | string[];
  empty?: 'accept';
  /** The path of a list that may be the records, where nothing proves it. */
  bolder?: string;
  /** Texts that lack the path, though the others have it. */
  strangers?: string[];
  /** Where the texts are of unlike kinds, and so each is read whole: one that is an envelope, and one that is not. */
  unlike?: [string, string];
}

interface Judged {
  candidate: Candidate;
  /** The weight of its records. */
  weight: number;
  convincing: boolean;
  /** The values that lack it, and are no empty pages. */
  lacking: Set<Raw>;
  emptyPages: number;
}

export function findRecords(openings: Opening[], reading: TextReading): Layout {
  const texts = openings.filter(({ values }) => values.length > 0);
  if (texts.length === 0) return {};
  const isOneEach = texts.every(({ values }) => values.length === 1);
  const rowLists = texts.map(({ values }) => (isOneEach ? values[0]! : values));
  if (rowLists.every((rows) => Array.isArray(rows) && areRows(rows) && hasHeader(rows)))
    return { records: isOneEach ? undefined : '$', columns: 'header' };
  const all = texts.flatMap(({ values }) => values);
  const isRow = (value: Raw): boolean => Array.isArray(value) && value.length > 0 && !value.every(isObject);
  if (texts.some(({ values }) => values.length > 1 && values.some(isRow))) return { records: '$' };
  const isItem = (value: Raw): boolean =>
    isObject(value) && value.keys.join() === 'Item' && isDynamoItem(value.values[0]!);
  if (all.every(isItem)) return { records: 'Item' };

  const { best, bolder } = judgeAll(texts, reading);
  if (!best) return { bolder };
  const records = recordsPath(best.candidate);
  const [strangers, envelopes] = [true, false].map((wanted) =>
    texts.filter(
      (text) =>
        objectsOf(text).every((value) => best.lacking.has(value)) === wanted && objectsOf(text).length > 0,
    ),
  ) as [Opening[], Opening[]];
  const others = strangers.filter((text) => !objectsOf(text).every(isFailure));
  if (others.length >= envelopes.length)
    return { bolder: records, unlike: [envelopes[0]!.name, others[0]!.name] };
  return {
    records,
    columns: best.candidate.columns,
    // A reply that reports a failure lacks the path too, and must not pass for an empty page.
    empty: best.emptyPages > 0 && best.lacking.size === 0 ? 'accept' : undefined,
    strangers: (best.lacking.size === 0 ? [] : texts)
      .filter((text) => objectsOf(text).every((value) => !itemsAt(value, best.candidate, reading)))
      .map(({ name }) => name),
  };
}

/** The layout for a path that was given: what names the cells, if it leads to rows. */
export function layoutAt(records: string, openings: Opening[], reading: TextReading): Layout {
  const found = findRecords(openings, reading);
  const first = openings.flatMap(objectsOf).find(isObject);
  const candidate = first && [...candidatesIn(first, reading)].find((one) => recordsPath(one) === records);
  return found.records === records && records !== '$' ? found : { records, columns: candidate?.columns };
}

/** A path enters a top-level array, so its items may be envelopes too. */
function objectsOf({ values }: Opening): Raw[] {
  return (values.flat() as Raw[]).slice(0, MOST_JUDGED);
}

/** Whether it is a short reply that reports an error. */
export function isFailure(value: Raw): boolean {
  const says = (key: string, i: number, { values }: RawObject): boolean =>
    /^(?:errors?|fault|exception)(?:_?(?:code|message))?$/i.test(key) &&
    !/^(?:null|false|0|)$/.test(String(values[i]));
  return isObject(value) && value.keys.length <= 6 && value.keys.some((key, i) => says(key, i, value));
}

function judgeAll(texts: Opening[], reading: TextReading): { best?: Judged; bolder?: string } {
  const searched = texts.flatMap((text) => objectsOf(text).slice(0, MANY)).slice(0, MOST_SEARCHED);
  const candidates = new Map(
    searched
      .filter(isObject)
      .flatMap((value) => [...candidatesIn(value, reading)].map((one) => [recordsPath(one), one])),
  );
  for (const { columns } of candidates.values())
    if (Array.isArray(columns)) candidates.delete(pathText(columns));
  const judged = [...candidates.values()]
    .map((candidate) => judge(candidate, texts, reading))
    .filter(({ weight }) => weight > 0)
    // The lists inside a page's only record are no rivals of it.
    .filter(
      (one, _, all) => !all.some((other) => other.convincing && isInside(one.candidate, other.candidate)),
    )
    .sort((a, b) => b.weight - a.weight);
  const best = judged.find(({ convincing }) => convincing);
  if (best && best.weight * 2 >= judged[0]!.weight) return { best };
  const whole = texts.flatMap(objectsOf).reduce<number>((sum, value) => sum + weightOf(value), 0);
  return { bolder: judged[0] && judged[0].weight > whole / 3 ? recordsPath(judged[0].candidate) : undefined };
}

function isInside({ keys }: Candidate, { keys: outer }: Candidate): boolean {
  return keys.length > outer.length && outer.every((key, i) => keys[i] === key);
}

function judge(candidate: Candidate, texts: Opening[], reading: TextReading): Judged {
  const { keys, columns } = candidate;
  const found = texts.map((text) =>
    objectsOf(text).map((value) => ({ value, items: itemsAt(value, candidate, reading) })),
  );
  const pages = found.flat().flatMap(({ value, items }) => (items ? { value, items } : []));
  const items = pages.flatMap((page) => page.items);
  const isNames = ({ keys: way }: Beside): boolean =>
    Array.isArray(columns) && pathText(columns).startsWith(pathText(way));
  const besides = pages.map(({ value }) => besideOf(value, keys, reading).filter((one) => !isNames(one)));

  const known = new Set(besides.flat().map((one) => one.keys.at(-1)));
  const isEmptyPage = (value: Raw): boolean =>
    isObject(value) &&
    !isFailure(value) &&
    isVacant(value, keys) &&
    besideOf(value, keys, reading).every(
      (one) => known.has(one.keys.at(-1)) || one.sense === 'paging' || String(one.value).trim() === '',
    );
  const without = found.flat().flatMap((one) => (one.items ? [] : [one.value]));
  const lacking = new Set(without.filter((value) => !isEmptyPage(value)));
  const holders = found.filter((values) => values.some((one) => one.items));
  const isSteady = holders.every(
    (values) => share(values, ({ value }) => !lacking.has(value) || isFailure(value)) >= 0.9,
  );
  const evidence: Evidence = {
    candidate,
    items,
    besides,
    perPage: items.length / pages.length,
    alone: texts.every(
      (text, i) => !holders.includes(found[i]!) || (text.values.length === 1 && isObject(text.values[0]!)),
    ),
    hasEmpty: pages.some((page) => page.items.length === 0) || without.length > lacking.size,
    tooLarge:
      texts.some(({ cut }) => cut) || pages.some(({ value }) => weightOf(value) > LIMITS.recordBytes / 4),
  };
  return {
    candidate,
    weight:
      pages.length > 0
        ? weightOf(items) - (items.length === 0 && !USUAL_KEYS.test(keys.at(-1) ?? '') ? 2 : 0)
        : 0,
    convincing: isSteady && pages.length > 0 && showsEnvelope(evidence),
    lacking,
    emptyPages: without.length - lacking.size,
  };
}

/** Whether the way of some keys ends in nothing, rather than in something else. */
function isVacant(value: Raw | undefined, [key, ...rest]: string[]): boolean {
  if (value === undefined || value === null) return true;
  return key !== undefined && isObject(value) && isVacant(value.get(key), rest);
}

interface Evidence {
  candidate: Candidate;
  items: Raw[];
  /** For each value that has the path. */
  besides: Beside[][];
  perPage: number;
  /** Whether each of those values is the only one of its text. */
  alone: boolean;
  /** Whether one of them holds no records. */
  hasEmpty: boolean;
  /** Whether one is too large to serve as a record. */
  tooLarge: boolean;
}

/** The one question: is the list what the values are for, or a part of what they describe? */
function showsEnvelope({ candidate, items, besides, perPage, alone, hasEmpty, tooLarge }: Evidence): boolean {
  if (tooLarge && perPage >= MANY) return true;
  const beside = besides.flat();
  const data = beside.filter(
    ({ sense, keys }) => (sense === 'data' || sense === 'identity') && !keys.some(isAttribute),
  );
  // A second list of records could be neither carried nor left out.
  const heavy = data.filter(({ value }) => weightOf(value) > MOST_CARRIED);
  if (heavy.some(({ value }) => Array.isArray(value) && value.some(isObject))) return false;
  if (alone && perPage >= VAST) return true;
  if (heavy.length > 0) return false;
  if (candidate.columns) return true;

  const key = candidate.keys.at(-1) ?? '';
  const isPaged = beside.some(({ sense }) => sense === 'paging');
  const ids = data.filter(({ sense }) => sense === 'identity');
  if (ids.some(({ keys }) => !isPaged || /^_?(?:id|uuid|guid)$/i.test(keys.at(-1)!))) return false;
  const fields = new Set(data.map(({ keys }) => pathText(keys))).size;
  if (isPaged) return fields <= MANY;
  if (fields === 0) return alone || USUAL_KEYS.test(key) || COMMON_KEYS.test(key) || haveIds(items);
  // A value with no items would vanish, and its data with it.
  if (hasEmpty || data.some(({ value }) => Array.isArray(value) && value.some(isObject))) return false;
  if (
    USUAL_KEYS.test(key) &&
    fields <= MANY / 2 &&
    (alone || perPage >= 2 || /^(?:records|logEvents)$/i.test(key))
  )
    return true;
  if (fields <= 3 && haveIds(items) && perPage >= (alone && !COMMON_KEYS.test(key) ? 2 : MANY)) return true;
  const isBulk = weightOf(items) > 2 * weightOf(data.map(({ value }) => value));
  return alone && isBulk && perPage >= (fields <= 2 || haveIds(items) ? MANY : 3 * MANY);
}

function isAttribute(key: string): boolean {
  return /^[@$]/.test(key);
}

function haveIds(items: Raw[]): boolean {
  const objects = items.filter(isObject);
  const ids = objects.flatMap(({ keys }) => keys.filter((key) => wordsOf(key).at(-1) === 'id'));
  return ids.length > 0 && share(objects, ({ keys }) => keys.includes(commonest(ids.slice(0, VAST)))) >= 0.9;
}
