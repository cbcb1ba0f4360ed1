import { Converter, innerNode } from '../core/converter.js';
import { embedded, embeddedList } from '../core/embedded.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import { convert } from '../core/node.js';
import { outlined } from '../core/outline.js';
import { isBlank, settleAny, settleCollection, unbox } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { byKey, Matches } from '../fields/key-index.js';
import { isNumbered, RawObject, type Raw } from '../json/raw.js';
import { checkOptions, rules } from '../option-checks.js';

interface ListOptions {
  /** Splits text at this separator. The pieces are trimmed. */
  split?: string;
}

/** A list, from an array, one bare item, an object with numbered keys, or an array written inside text. */
export function list<T>(item: Converter<T>, options: ListOptions = {}): Converter<Exclude<T, undefined>[]> {
  const node = innerNode('c.list()', 'the item', item);
  checkOptions('c.list()', options, { split: rules.text });
  const { split } = options;

  function itemsOf(written: Raw, tracker: Tracker): Raw[] | Fail {
    const raw = typeof written === 'string' ? embeddedList(written, tracker) : written;
    if (raw === FAIL || Array.isArray(raw)) return raw;
    if (raw instanceof RawObject && isNumbered(raw)) return inKeyOrder(raw, tracker);
    if (typeof raw === 'string' && split) return splitText(raw, split, tracker);
    tracker.coerced('wrapped');
    return [raw];
  }

  /** Each value of a repeated key is an item, or a run of items. */
  function itemsOfAll(values: Raw[], tracker: Tracker): Raw[] | Fail {
    const depth = node.arrayDepth();
    const items: Raw[] = [];
    for (const written of values) {
      const value = tracker.follow(written);
      if (failed(value)) return FAIL;
      if (split && typeof value === 'string' && isBlank(value)) continue;
      const isItem =
        value instanceof RawObject
          ? value.keys.length === 0 || !isNumbered(value)
          : typeof value !== 'string' && !Array.isArray(value);
      const run = isItem ? [value] : itemsOf(value, tracker);
      if (failed(run)) return FAIL;
      if (!isItem && run[0] !== value && run.length > 0 && depthOf(run) <= depth) items.push(run);
      else for (const one of run) items.push(one);
    }
    return items;
  }

  const converter = new Converter<never>({
    expected: 'a list',
    settle(written, tracker) {
      if (tracker.plain && Array.isArray(written)) return written;
      const takesText = node.isText();
      const settle = takesText && !split ? settleAny : settleCollection;
      return takesText ? unbox(settle(written, tracker), tracker, settle) : settle(written, tracker);
    },
    convert(raw, tracker) {
      const items = !Array.isArray(raw)
        ? itemsOf(raw, tracker)
        : raw === tracker.repeated?.list
          ? itemsOfAll(tracker.repeated.values, tracker)
          : raw;
      if (failed(items)) return FAIL;
      const verbatim = tracker.takesVerbatim ? node.verbatim : undefined;
      let start = 0;
      if (verbatim) while (start < items.length && verbatim(items[start])) start++;
      const clean: unknown[] = items.slice();
      if (start === items.length) return clean;

      const { path } = tracker;
      const level = path.push(0) - 1;
      let complete = true;
      let count = start;
      for (let i = start; i < items.length; i++) {
        path[level] = i;
        const value = convert(node, items[i]!, tracker);
        if (failed(value)) complete = false;
        else if (value !== undefined) clean[count++] = value;
      }
      path.pop();
      if (count < clean.length) clean.length = count;
      return complete ? clean : FAIL;
    },
    schema: (scope) => ({ type: 'array', items: node.schema(scope) }),
    children: () => [node],
    collects: () => true,
    arrayDepth: () => 1 + node.arrayDepth(),
  });
  return outlined({ kind: 'list', item: node }, converter);
}

function depthOf(raw: Raw): number {
  return Array.isArray(raw) ? 1 + raw.reduce<number>((most, item) => Math.max(most, depthOf(item)), 0) : 0;
}

const IN_BRACKETS = /^\s*(?:\[[^[\]]*\]|\{[^{}]*\})\s*$/;

function splitText(text: string, separator: string, tracker: Tracker): Raw[] | Fail {
  let isObject = false;
  // An object that is written inside the text is one item.
  if (failed(embedded(text, '{', tracker, () => !(isObject = true)))) return FAIL;
  tracker.coerced(isObject ? 'wrapped' : 'split');
  const pieces = isObject ? [text] : piecesOf(text, separator);
  if (pieces.length === 1 || !IN_BRACKETS.test(text)) return pieces;
  const hint =
    'If the brackets are no part of its items, remove them with c.string({ replace }).pipe(c.list(…)).';
  return tracker.unexpected('ambiguous', 'a list in JSON, or text to split', text, hint);
}

/** The built-in `split` takes several times as long on short text. */
function piecesOf(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (let at; (at = text.indexOf(separator, from)) >= 0; from = at + separator.length)
    pieces.push(text.slice(from, at).trim());
  pieces.push(text.slice(from).trim());
  return pieces;
}

function inKeyOrder(object: RawObject, tracker: Tracker): Raw[] | Fail {
  tracker.coerced('numbered_keys');
  const items: Raw[] = [];
  for (const [, found] of [...byKey(object)].sort(([a], [b]) => Number(BigInt(a) - BigInt(b)))) {
    const item = found instanceof Matches ? found.value(tracker, false) : found;
    if (item === FAIL) return FAIL;
    items.push(item);
  }
  return items;
}
