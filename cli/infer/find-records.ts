import { wordsOf } from '../../shared/fields/key-styles.js';
import { Parser } from '../../shared/json/parser.js';
import type { Raw, RawObject } from '../../shared/json/raw.js';
import type { Syntax } from '../../shared/json/syntax.js';
import { frameText, parseFrame, Unreadable } from '../../shared/reader/read-drop.js';
import { CompressionError, decompress } from '../../shared/reader/text/decompress.js';
import { toUtf8 } from '../../shared/reader/text/to-utf8.js';
import { isDynamoItem } from './find-dialects.js';
import { commonest, isObject, share } from './values.js';

/** How much of each file is looked at. */
export const HEAD_BYTES = 4 * 1024 * 1024;

const USUAL_KEYS =
  /^(?:records|data|items|results?|events|logEvents|rows|features|value|\$values|hits|entries|documents)$/i;
/** What an envelope says about its records, as opposed to what a record says about itself. */
const ABOUT_RECORDS =
  /^[$@_]|^(?:ok|status|success|count|total|total_?count|offset|limit|links|version)$|page|next|prev|cursor|token|more|meta|batch|request|^log[GS]|^owner$|^messageType$|^subscriptionFilters$|^type$/i;
const DEEPEST = 4;
/** A list this long is not a part of one record. */
const MANY = 10;

/** The top-level values at the start of a file. One that is still open there is closed. */
export async function openingValues(head: Buffer, syntax: Syntax): Promise<Raw[]> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of decompress(
      (async function* () {
        yield head;
      })(),
    )) {
      chunks.push(chunk);
      if ((size += chunk.length) >= HEAD_BYTES) break;
    }
  } catch (error) {
    if (!(error instanceof CompressionError)) throw error;
  }
  const parser = new Parser(syntax, true);
  const read = (bytes: Buffer): Raw[] =>
    frameText(bytes, {
      syntax,
      encoding: undefined,
      records: 'values',
      surroundings: 'none',
      allOrNothing: false,
    })
      .map((frame) => parseFrame(frame, parser))
      .filter((value): value is Raw => !(value instanceof Unreadable));
  const text = toUtf8(Buffer.concat(chunks));
  const whole = read(text);
  return whole.length > 0 ? whole : read(Buffer.from(closeAtLastComma(text.toString())));
}

function closeAtLastComma(text: string): string {
  const closers: string[] = [];
  let end = 0;
  let ending = '';
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{},]/g)) {
    if (token === '[' || token === '{') closers.push(token === '[' ? ']' : '}');
    else if (token === ']' || token === '}') closers.pop();
    else if (token === ',' && closers.length <= DEEPEST + 1)
      [end, ending] = [index, closers.toReversed().join('')];
  }
  return text.slice(0, end) + ending;
}

/** The `records` option for files that start with these values, or undefined if they need none. */
export function findRecords(files: Raw[][]): string | undefined {
  const values = files.flat();
  const single = files.every((file) => file.length <= 1);
  if (!single && values.some((value) => Array.isArray(value) && !(value.length > 0 && value.every(isObject))))
    return '$';
  if (values.length === 0 || !values.every(isObject)) return undefined;
  if (values.every((value) => value.keys.join() === 'Item' && isDynamoItem(value.values[0]!))) return 'Item';

  // An object with an id of its own is more likely a record that has a list.
  const hasId = values.some(({ keys }) =>
    keys.some((key) => wordsOf(key).at(-1) === 'id' && !/^(?:request|trace|batch|\$)/i.test(key)),
  );
  const paths = new Map(
    values
      .slice(0, MANY)
      .flatMap((value) => [...listPaths(value, [])].map((keys) => [pathText(keys), keys] as const)),
  );
  const candidates = [...paths].flatMap(([text, keys]) => {
    const lists = values.map((value) =>
      keys.reduce<Raw | undefined>((at, key) => (at && isObject(at) ? at.get(key) : undefined), value),
    );
    if (!lists.every((list) => Array.isArray(list) && list.every(isObject))) return [];
    const items = lists.flat() as RawObject[];
    const usual = USUAL_KEYS.test(keys.at(-1)!) && !hasId && (single || onlyWraps(values, keys[0]!));
    const key = commonest(items.flatMap((item) => item.keys).concat(''));
    const alike = share(items, (item) => item.keys.includes(key)) > 0.9;
    const convincing = usual || (single && alike && items.length >= (hasId ? MANY * values.length : 2));
    return convincing ? [{ text, count: items.length }] : [];
  });
  return candidates.sort((a, b) => b.count - a.count)[0]?.text;
}

function onlyWraps(values: RawObject[], key: string): boolean {
  return values.every(({ keys }) => keys.every((other) => other === key || ABOUT_RECORDS.test(other)));
}

function* listPaths(object: RawObject, above: string[]): Generator<string[]> {
  for (const [i, key] of object.keys.entries()) {
    const value = object.values[i]!;
    if (Array.isArray(value) && value.length > 0) yield [...above, key];
    else if (isObject(value) && above.length < DEEPEST - 1) yield* listPaths(value, [...above, key]);
  }
}

function pathText(keys: string[]): string {
  return keys
    .map((key, i) =>
      /^[\w$@-]+$/.test(key) && key !== '$' ? `${i > 0 ? '.' : ''}${key}` : `[${JSON.stringify(key)}]`,
    )
    .join('');
}
