import { types } from 'node:util';
import { messageOf } from '../errors.js';
import type { Issue, IssueCode } from '../issue.js';
import { ExactNumber } from '../json/exact-number.js';
import { isRecord } from '../json/js-values.js';
import { firstLayout, type KeyLayout } from '../json/key-layout.js';
import { TOO_DEEP } from '../json/parser.js';
import { rawNumber, RawObject, type Raw } from '../json/raw.js';
import { LIMITS, sizeText } from '../limits.js';
import { extendPath } from '../path.js';

type Members = Record<string, unknown>;

/** A part of a value that JSON has no form for. */
export class NotData {
  /** The objects and lists around it, from the inside out, each with the step that leads on from it. */
  private readonly around: [holder: object, step: string | number][] = [];

  constructor(
    private readonly code: IssueCode,
    private readonly message: string,
  ) {}

  static from(thrown: unknown, holder?: object, step: string | number = ''): NotData {
    const fault =
      thrown instanceof NotData
        ? thrown
        : new NotData('value', `The value threw as it was read: ${messageOf(thrown)}`);
    if (holder) fault.around.push([holder, step]);
    return fault;
  }

  /** A cycle shows as a limit that was reached, so that values with none pay nothing for the search. */
  issue(): Issue {
    const { code, message } = this;
    const seen = new Set<object>();
    let path = '';
    for (const [holder, step] of this.around.toReversed()) {
      if (seen.has(holder))
        return { code: 'type', path, message: 'Expected data, found a cycle: this value holds itself.' };
      seen.add(holder);
      path = extendPath(path, step);
    }
    return { code, path: code === 'limit' ? '' : path, message };
  }
}

/** What the parser would make of the value, had it been written as JSON with nothing lost. */
export function rawOf(value: unknown): Raw | NotData {
  try {
    return new Copier().copy(value, 0);
  } catch (thrown) {
    return NotData.from(thrown);
  }
}

const { hasOwnProperty } = Object.prototype;

/** Makes the raw forms of one value's parts. Throws `NotData`. */
export class Copier {
  /** At least how many bytes the JSON would take. A small value can stand for a huge text, by sharing its parts. */
  private size = 0;

  copy(value: unknown, depth: number): Raw {
    return this.value(value, depth, firstLayout('read'));
  }

  text(text: string): string {
    this.grow(text.length + 2);
    return text;
  }

  /** `under` is the layout that ends in the value's key. */
  private value(value: unknown, depth: number, under: KeyLayout): Raw {
    if (typeof value === 'string') return this.text(value);
    // As in JSON, -0 is written 0. As in the parser, NaN is null.
    if (typeof value === 'number') return value === value ? value + 0 : null;
    if (typeof value === 'boolean') return value;
    if (value === null || value === undefined) return null;
    if (typeof value === 'bigint') return rawNumber(String(value));
    if (typeof value !== 'object') throw notData(`a ${typeof value}`);
    if (depth >= LIMITS.depth && !(value instanceof ExactNumber) && !types.isDate(value))
      throw new NotData('limit', TOO_DEEP);
    if (Array.isArray(value)) return this.list(value, depth + 1, under);
    if (isRecord(value)) return this.object(value as Members, depth + 1, under.inside());
    if (value instanceof ExactNumber) return value;
    if (types.isDate(value)) return textOfDate(value);
    return this.instance(value, depth + 1, under);
  }

  private list(items: readonly unknown[], depth: number, under: KeyLayout): Raw[] {
    const { length } = items;
    this.grow(2 * length);
    const raws = new Array<Raw>(length);
    let i = 0;
    try {
      for (; i < length; i++) raws[i] = this.value(items[i], depth, under);
    } catch (thrown) {
      throw NotData.from(thrown, items, i);
    }
    return raws;
  }

  /** Objects alike get the same list of keys, by which converters know them. */
  private object(members: Members, depth: number, start: KeyLayout, holder: object = members): RawObject {
    const values = new Array<Raw>(start.length);
    let count = 0;
    let layout = start;
    let ownKeys: string[] | undefined;
    let step = '';
    try {
      for (const key in members) {
        if (!hasOwnProperty.call(members, key)) continue;
        step = key;
        const member = members[key];
        if (member === undefined) continue;
        const { likely } = layout;
        const next = ownKeys ? undefined : likely?.key === key ? likely : layout.after(key);
        if (next) layout = next;
        else (ownKeys ??= [...layout.keys]).push(key);
        values[count++] = this.value(member, depth, layout);
      }
      this.grow(5 * count);
    } catch (thrown) {
      throw NotData.from(thrown, holder, step);
    }
    if (count < values.length) values.length = count;
    start.length = Math.min(count, layout.keys.length);
    return new RawObject(ownKeys ?? layout.keys, values);
  }

  private instance(value: object, depth: number, under: KeyLayout): Raw {
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === 'function' && !ArrayBuffer.isView(value)) {
      const json: unknown = toJSON.call(value);
      if (json !== value) return this.value(json, depth, under);
    }
    // A Map, a Promise or an Error keeps its content elsewhere than in fields, and would pass for empty.
    const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (kind !== 'Object') throw notData(`an instance of ${kind}`, REMEDIES[kind]);
    return this.object(fieldsOf(value), depth, under.inside(), value);
  }

  grow(bytes: number): void {
    if ((this.size += bytes) > LIMITS.recordBytes)
      throw new NotData('limit', `The record is over the limit of ${sizeText(LIMITS.recordBytes)}.`);
  }
}

const REMEDIES: Partial<Record<string, string>> = {
  Map: 'Pass Object.fromEntries(map).',
  Set: 'Pass [...set].',
  Promise: 'Await it first.',
  Uint8Array: 'For the bytes of JSON, use parse().',
};

function notData(found: string, remedy?: string): NotData {
  return new NotData('type', `Expected data, found ${found}.${remedy ? ` ${remedy}` : ''}`);
}

function textOfDate(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new NotData('value', 'Expected data, found an invalid Date.');
  return date.toISOString();
}

/** The fields of a class's instance, and what the getters of its class give. */
function fieldsOf(instance: object): Members {
  const fields = Object.create(null) as Members;
  for (const key in instance) fields[key] = null;
  for (let above = instance; Object.getPrototypeOf(above) !== null; above = Object.getPrototypeOf(above)) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(above)))
      if (get) fields[key] = null;
  }
  for (const key in fields) fields[key] = (instance as Members)[key];
  return fields;
}
