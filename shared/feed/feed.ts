import { innerNode, JSON_VALUE, type Converter } from '../core/converter.js';
import type { LookupNeed, Node } from '../core/node.js';
import { TEXT_OPTIONS, textRulesOf } from '../core/text-rules.js';
import type { FeedRules } from '../core/tracker.js';
import { combine, DIALECTS } from '../dialects/index.js';
import type { ExactNumber } from '../json/exact-number.js';
import { toRaw, type Json } from '../json/js-values.js';
import { JSON5 } from '../json/syntax.js';
import { check, checkOptions, listOf, mapOf, oneOf, refuse, rules } from '../option-checks.js';
import { parsePath } from '../path.js';
import type { ReaderSettings } from '../reader/records/frame.js';
import { canonicalEncoding } from '../reader/text/encodings.js';
import type { FeedDefinition, FeedExample, ReferenceOptions } from './definition.js';

/** One kind of drop, and the clean records that it gives. Made by `defineFeed`. */
export interface Feed<T = unknown, Name extends string = string> {
  readonly name: Name;
  /** Never set: it only carries the type. */
  readonly '~clean'?: [T];
  /** @internal */
  readonly match: readonly string[];
  /** @internal */
  readonly encoding: string | undefined;
  /** @internal The files under `lookups/` that it reads. */
  readonly lookups: readonly string[];
  /** @internal */
  readonly lookupNeeds: readonly LookupNeed[];
  /** @internal */
  readonly node: Node;
  /** @internal */
  readonly reader: ReaderSettings;
  /** @internal */
  readonly rules: FeedRules;
  /** @internal */
  readonly references: ReferenceOptions | undefined;
  /** @internal */
  readonly omitNulls: boolean;
  /** @internal */
  readonly examples: readonly FeedExample[];
}

/** The type of a feed's clean record, or of what a converter gives. */
export type Infer<F extends Feed | Converter<unknown>> =
  F extends Converter<infer T> ? T : F extends Feed<infer T> ? T : never;

type NullKeys<T> = { [K in keyof T]-?: null extends T[K] ? K : never }[keyof T];
type WithoutNulls<T> = Json extends T
  ? T
  : T extends readonly (infer Item)[]
    ? WithoutNulls<Item>[]
    : T extends ExactNumber | string | number | boolean | null | undefined
      ? T
      : string extends keyof T
        ? { [K in keyof T]: WithoutNulls<Exclude<T[K], null>> }
        : {
            [K in keyof (Omit<T, NullKeys<T>> & Partial<Pick<T, NullKeys<T>>>)]: WithoutNulls<
              Exclude<T[K & keyof T], null | undefined>
            >;
          };

const feeds = new WeakSet<object>();

/** @internal */
export function isFeed(value: unknown): value is Feed {
  return feeds.has(value as object);
}

/** Declares a feed. Throws if the definition is wrong, saying what to change. */
export function defineFeed<T, const Name extends string, OmitNulls extends boolean = false>(
  definition: FeedDefinition<T, Name, OmitNulls>,
): Feed<true extends OmitNulls ? WithoutNulls<T> : T, Name> {
  const where = typeof definition?.name === 'string' ? `Feed "${definition.name}"` : 'defineFeed()';
  checkDefinition(where, definition);
  const {
    name,
    match = `${name}/**`,
    encoding,
    nulls = [],
    dialects = [],
    references,
    examples = [],
  } = definition;
  const node = innerNode(where, '"record"', definition.record);
  const nodes = allNodes(where, node);
  if (node.omits())
    refuse(where, '.omitIf() cannot leave out a whole record. Use a subscription\'s "where".');

  const { holes = false, calls = JSON5.calls, ...dialect } = combine(dialects.map((one) => DIALECTS[one]));
  const strict = definition.syntax === 'strict';
  if (strict && holes) refuse(where, `the javascript dialect is not strict JSON. Remove it, or "syntax".`);
  const syntax = { ...JSON5, strict, holes, calls };
  const records = recordsOf(where, definition.records);
  checkSources(where, nodes, records);
  const hasUserCode = nodes.some(({ needs }) => needs.context);
  const readsEnvelope =
    typeof records === 'object' && (hasUserCode || nodes.some(({ needs }) => needs.envelope));
  const lookupNeeds = nodes.flatMap(({ needs }) => needs.lookup ?? []);

  const feed = {
    name,
    match: [match].flat(),
    encoding,
    lookups: [...new Set(lookupNeeds.map(({ file }) => file))],
    lookupNeeds,
    node,
    reader: {
      syntax,
      encoding,
      records,
      surroundings: references ? 'document' : readsEnvelope ? 'envelope' : 'none',
      allOrNothing: definition.allOrNothing ?? false,
    },
    rules: {
      ...dialect,
      syntax,
      nulls: nulls.map((value) => toRaw(value as Json)),
      text: textRulesOf(where, definition.text ?? {}),
      hasUserCode,
      isMarkup: references?.idKey
        ? (key) => key === references.idKey || !!dialect.isMarkup?.(key)
        : dialect.isMarkup,
    },
    references,
    omitNulls: definition.omitNulls ?? false,
    examples,
  } satisfies Feed;
  feeds.add(feed);
  return feed;
}

function checkDefinition(where: string, definition: FeedDefinition<unknown, string, boolean>): void {
  const { anything, anyText, boolean, count, object, text } = rules;
  checkOptions(where, definition, {
    name: anything,
    match: {
      expected: 'a glob or a list of globs',
      test: (value) => [value].flat().length > 0 && [value].flat().every(text.test),
    },
    record: anything,
    records: text,
    syntax: oneOf('json5', 'strict'),
    encoding: {
      expected: 'a known encoding, such as "windows-1252", "iso-8859-15" or "shift_jis"',
      test: (value) => typeof value === 'string' && canonicalEncoding(value) !== undefined,
    },
    allOrNothing: boolean,
    nulls: listOf(JSON_VALUE),
    dialects: listOf(oneOf(...Object.keys(DIALECTS))),
    references: object,
    text: object,
    omitNulls: boolean,
    examples: listOf(object),
  });
  check(where, '"name"', definition.name, {
    expected: 'up to 64 letters, digits, "_", "." and "-", starting with a letter or digit',
    test: (value) => typeof value === 'string' && /^[A-Za-z\d][\w.-]{0,63}$/.test(value),
  });
  if (definition.name === 'lookups' && !definition.match)
    refuse(
      where,
      'keys under lookups/ are lookup tables, never drops. Choose another name, or give "match".',
    );
  checkOptions(`${where}, "text"`, definition.text ?? {}, TEXT_OPTIONS);
  if (definition.references) {
    checkOptions(`${where}, "references"`, definition.references, { key: text, idKey: text });
    check(`${where}, "references"`, '"key"', definition.references.key, text);
  }
  definition.examples?.forEach((example, i) => {
    const at = `${where}, example ${i + 1}`;
    checkOptions(at, example, {
      name: text,
      drop: anything,
      key: text,
      lookups: mapOf(anyText),
      clean: listOf(JSON_VALUE),
      rejects: listOf(object),
    });
    check(at, '"drop"', example.drop, anyText);
    for (const reject of example.rejects ?? [])
      checkOptions(at, reject, { index: count, line: count, path: anyText, code: text });
  });
}

function recordsOf(where: string, text: string | undefined): ReaderSettings['records'] {
  if (text === undefined) return 'items';
  if (text === '$') return 'values';
  const steps = parsePath(text.replace(/^\$\./, '')) ?? [];
  const keyed = steps.at(-1)?.kind === 'each';
  const keys = steps.flatMap((step) => (step.kind === 'key' ? step.key : []));
  if (steps.length === 0 || keys.length !== steps.length - (keyed ? 1 : 0)) {
    refuse(
      where,
      `"records" cannot be "${text}". Write keys with dots between them, as in "data.orders", and * only at the end.`,
    );
  }
  return { text, keys, keyed };
}

const MOST_NODES = 100_000;

function allNodes(where: string, root: Node): Node[] {
  const nodes = new Set([root]);
  for (const node of nodes) {
    for (const child of node.children()) nodes.add(child);
    if (nodes.size > MOST_NODES)
      refuse(
        where,
        'c.lazy() makes new converters without end. Have it give one that is kept in a variable.',
      );
  }
  return [...nodes];
}

function checkSources(where: string, nodes: Node[], records: ReaderSettings['records']): void {
  const kinds = new Set(nodes.flatMap(({ origins = [] }) => origins.map(({ kind }) => kind)));
  if (kinds.has('envelope') && typeof records !== 'object')
    refuse(
      where,
      'a field reads the envelope, but there is none. Give the path of the records as "records".',
    );
  if (kinds.has('recordKey') && !(typeof records === 'object' && records.keyed)) {
    refuse(
      where,
      'a field reads the record\'s key, but the records have none. End "records" in *, as in "users.*".',
    );
  }
}
