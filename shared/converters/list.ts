import { Converter, innerNode } from '../core/converter.js';
import { convert, FAIL, failed, type Fail } from '../core/node.js';
import { byKey, Matches } from '../core/key-index.js';
import type { Run } from '../core/run.js';
import { embedded, settleAny, settleCollection, unbox } from '../core/settle.js';
import { checkOptions, rules } from '../definition.js';
import { isNumbered, RawObject, type Raw } from '../json/raw.js';

interface ListOptions {
  /** Splits text at this separator. The pieces are trimmed. */
  split?: string;
}

/** A list, from an array, one bare item, an object with numbered keys, or an array written inside text. */
export function list<T>(item: Converter<T>, options: ListOptions = {}): Converter<Exclude<T, undefined>[]> {
  const node = innerNode('c.list()', 'the item', item);
  checkOptions('c.list()', options, { split: rules.text });
  const { split } = options;

  function itemsOf(written: Raw, run: Run): Raw[] | Fail {
    const raw = typeof written === 'string' ? embedded(written, '[', run) : written;
    if (raw === FAIL || Array.isArray(raw)) return raw;
    if (raw instanceof RawObject && isNumbered(raw)) return inKeyOrder(raw, run);
    if (typeof raw === 'string' && split) {
      run.coerced('split');
      return piecesOf(raw, split);
    }
    run.coerced('wrapped');
    return [raw];
  }

  return new Converter({
    expected: 'a list',
    settle(written, run) {
      if (run.plain && Array.isArray(written)) return written;
      const takesText = node.isText();
      const settle = takesText && !split ? settleAny : settleCollection;
      return takesText ? unbox(settle(written, run), run, settle) : settle(written, run);
    },
    convert(raw, run) {
      const items = Array.isArray(raw) ? raw : itemsOf(raw, run);
      if (failed(items)) return FAIL;
      const verbatim = run.takesVerbatim ? node.verbatim : undefined;
      let start = 0;
      if (verbatim) while (start < items.length && verbatim(items[start])) start++;
      const clean: unknown[] = items.slice();
      if (start === items.length) return clean;

      const { path } = run;
      const level = path.push(0) - 1;
      let complete = true;
      let count = start;
      for (let i = start; i < items.length; i++) {
        path[level] = i;
        const value = convert(node, items[i]!, run);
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

function inKeyOrder(object: RawObject, run: Run): Raw[] | Fail {
  run.coerced('numbered_keys');
  const items: Raw[] = [];
  for (const [, found] of [...byKey(object)].sort(([a], [b]) => Number(BigInt(a) - BigInt(b)))) {
    const item = found instanceof Matches ? found.value(run, false) : found;
    if (item === FAIL) return FAIL;
    items.push(item);
  }
  return items;
}
