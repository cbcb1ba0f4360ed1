import { Converter, innerNode } from '../core/converter.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import { convert } from '../core/node.js';
import { embedded, settleAny, settleCollection, unbox } from '../core/settle.js';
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
    const raw = typeof written === 'string' ? embedded(written, '[', tracker) : written;
    if (raw === FAIL || Array.isArray(raw)) return raw;
    if (raw instanceof RawObject && isNumbered(raw)) return inKeyOrder(raw, tracker);
    if (typeof raw === 'string' && split) {
      tracker.coerced('split');
      return piecesOf(raw, split);
    }
    tracker.coerced('wrapped');
    return [raw];
  }

  return new Converter({
    expected: 'a list',
    settle(written, tracker) {
      if (tracker.plain && Array.isArray(written)) return written;
      const takesText = node.isText();
      const settle = takesText && !split ? settleAny : settleCollection;
      return takesText ? unbox(settle(written, tracker), tracker, settle) : settle(written, tracker);
    },
    convert(raw, tracker) {
      const items = Array.isArray(raw) ? raw : itemsOf(raw, tracker);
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
  });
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
