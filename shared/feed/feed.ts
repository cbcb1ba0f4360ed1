import { innerNode, JSON_VALUE, STAND_INS, type Converter } from '../core/converter.js';
import { allNodes, type LookupNeed, type Node } from '../core/node.js';
import type { Standard } from '../core/standard.js';
import { TEXT_OPTIONS, textRulesOf } from '../core/text-rules.js';
import type { FeedRules } from '../core/tracker.js';
import type { Context } from '../core/user-code.js';
import { toRaw, type Json } from '../json/js-values.js';
// eslint-disable-next-line layers/order -- Other libraries call the engine through `~standard`.
import { standardOf } from '../library/standard.js';
import { check, checkOptions, listOf, mapOf, refuse, rules } from '../option-checks.js';
import type { ReaderSettings } from '../reader/records/frame.js';
import { canonicalEncoding } from '../reader/text/encodings.js';
import type { FeedDefinition, FeedExample, ReferenceOptions } from './definition.js';
import { DELIVERY_OPTIONS, deliveryOf, NAME, type Delivery } from './delivery-options.js';
import { RECORDS_OPTIONS, recordsSettings } from './records-options.js';
import { SYNTAX_OPTIONS, syntaxOf } from './syntax-options.js';
import type { WithoutNulls } from './without-nulls.js';

/** One kind of drop, and the clean records that it gives. Made by `defineFeed`. */
export interface Feed<T = unknown, Name extends string = string, Type extends string = string> {
  readonly name: Name;
  /** The `type` of its messages. */
  readonly type: Type;
  /** Lets any library that takes a Standard Schema take this feed, for one record. */
  readonly '~standard': Standard<T>;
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
  readonly skip: ((raw: Json, context: Context) => boolean) | undefined;
  /** @internal */
  readonly delivery: Delivery;
  /** @internal */
  readonly examples: readonly FeedExample[];
}

/** The type of a feed's clean record, or of what a converter gives. */
export type Infer<F extends Feed | Converter<unknown>> =
  F extends Converter<infer T> ? T : F extends Feed<infer T> ? T : never;

const feeds = new WeakSet<object>();

/** @internal */
export function isFeed(value: unknown): value is Feed {
  return feeds.has(value as object);
}

/** Declares a feed. Throws if the definition is wrong, saying what to change. */
export function defineFeed<
  T,
  const Name extends string,
  OmitNulls extends boolean = false,
  const Type extends string = Name,
>(
  definition: FeedDefinition<T, Name, OmitNulls, Type>,
): Feed<true extends OmitNulls ? WithoutNulls<T> : T, Name, NoInfer<Type>> {
  const where = typeof definition?.name === 'string' ? `Feed "${definition.name}"` : 'defineFeed()';
  checkDefinition(where, definition);
  const { name, match = `${name}/**`, encoding, nulls = [], references, examples = [] } = definition;
  const node = innerNode(where, '"record"', definition.record);
  const nodes = allNodes(where, node);
  if (node.omits())
    refuse(where, '.omitIf() cannot leave out a whole record. Use a subscription\'s "where".');

  const { syntax, dialect } = syntaxOf(where, definition);
  const hasUserCode = nodes.some(({ needs }) => needs.context);
  const lookupNeeds = nodes.flatMap(({ needs }) => needs.lookup ?? []);

  const feed = {
    name,
    type: definition.type ?? (name as string as Type),
    get '~standard'(): Standard<never> {
      return standardOf(this);
    },
    match: [match].flat(),
    encoding,
    lookups: [...new Set(lookupNeeds.map(({ file }) => file))],
    lookupNeeds,
    node,
    reader: {
      syntax,
      encoding,
      ...recordsSettings(where, definition, nodes),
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
      dataKey: references?.idKey && !/^[$@#]/.test(references.idKey) ? references.idKey : undefined,
    },
    references,
    omitNulls: definition.omitNulls ?? false,
    skip: definition.skip,
    delivery: deliveryOf(where, definition),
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
    ...RECORDS_OPTIONS,
    ...SYNTAX_OPTIONS,
    ...DELIVERY_OPTIONS,
    skip: rules.function,
    encoding: {
      expected: 'a known encoding, such as "windows-1252", "iso-8859-15" or "shift_jis"',
      test: (value) => typeof value === 'string' && canonicalEncoding(value) !== undefined,
    },
    allOrNothing: boolean,
    nulls: STAND_INS,
    references: object,
    text: object,
    omitNulls: boolean,
    examples: listOf(object),
  });
  check(where, '"name"', definition.name, NAME);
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
