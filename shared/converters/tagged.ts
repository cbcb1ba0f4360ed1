import { Converter, innerNode, type Clean } from '../core/converter.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import { Members } from '../core/members.js';
import { convert, makeNode, type Node } from '../core/node.js';
import { outlined } from '../core/outline.js';
import { alternatives, anyOf, type JsonSchema } from '../core/schema.js';
import { settleObject, settleScalar } from '../core/settle.js';
import { pathOrigins } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { caseByFields } from '../fields/case-by-fields.js';
import { LoneField } from '../fields/field.js';
import { enclosingOf, isSpokenFor } from '../fields/visit.js';
import { isRecord, toRaw, type Json } from '../json/js-values.js';
import { isScalar, quote, quoteAll, RawObject, type Raw } from '../json/raw.js';
import { check, checkOptions, mapOf, oneOf, refuse, rules } from '../option-checks.js';
import type { Flat } from './object.js';

type Cases = Readonly<Record<string, Converter<object>>>;

interface TaggedOptions<C extends Cases, F> {
  /**
   * What picks the case. `tag` (the default): the tag's value. `wrapper`: the only key of an object
   * around it. `fields`: the fields that are present.
   */
  by?: 'tag' | 'wrapper' | 'fields';
  /** The path of the tag in the source, where that is not its clean name. */
  from?: string;
  /** Other spellings of the tag, each with the case that it stands for. */
  aliases?: Readonly<Record<string, keyof C & string>>;
  /** Converts every other case, which keeps its own tag. Without it, another tag is an issue. */
  fallback?: Converter<F>;
}

type Tagged<K extends string, V, T> = T extends object ? Flat<Record<K, V> & T> : never;
type Union<K extends string, C extends Cases> = {
  [N in keyof C]: Tagged<K, `${N & (string | number)}`, Clean<C[N]>>;
}[keyof C];

const where = 'c.tagged()';

/** One of several objects, given with its tag first. */
export function tagged<const K extends string, C extends Cases, F extends object = never>(
  tag: K,
  cases: C,
  options: TaggedOptions<NoInfer<C>, F> = {},
): Converter<Union<K, C> | Tagged<K, string, F>> {
  check(where, 'the tag', tag, rules.text);
  check(where, 'the cases', cases, rules.object);
  checkOptions(where, options, {
    by: oneOf('tag', 'wrapper', 'fields'),
    from: rules.text,
    aliases: mapOf(rules.anyText),
    fallback: rules.anything,
  });
  const { by = 'tag', from, aliases } = options;
  if (from && by !== 'tag')
    refuse(where, `"from" names a tag to read, but by: '${by}' reads none. Remove one of them.`);
  if (by === 'fields' && (aliases || options.fallback))
    refuse(where, `by: 'fields' reads no tag, so it takes no "aliases" or "fallback".`);
  const nodes = new Map(
    Object.entries(cases).map(([name, one]) => [name, innerNode(where, `the case "${name}"`, one)]),
  );
  const fallback = options.fallback && innerNode(where, 'the fallback', options.fallback);
  const all = [...nodes.values(), ...(fallback ? [fallback] : [])];
  const members = new Members(where, [...nodes.keys()], aliases);
  const tagging = new Map([...nodes].map(([name, node]) => [name, withTagFirst(node, name)]));
  const expected = `one of ${quoteAll(members.names)}`;

  function spelt(raw: Raw, { rules: { tagName } }: Tracker): string | undefined {
    return members.find(raw) ?? (tagName && isScalar(raw) ? members.find(tagName(String(raw))) : undefined);
  }

  function nameOf(raw: Raw, tracker: Tracker): string | Fail {
    if (!isScalar(raw)) return tracker.wrongType(expected, raw);
    const name = spelt(raw, tracker);
    if (name === undefined)
      return fallback
        ? String(raw)
        : tracker.unexpected('value', expected, raw, 'Add a case, one of `aliases`, or a `fallback`.');
    if (name !== raw) tracker.coerced('respelled');
    return name;
  }

  function convertCase(name: string | Fail, raw: Raw, tracker: Tracker): unknown {
    if (failed(name)) return FAIL;
    const node = tagging.get(name);
    return node
      ? convert(node, raw, tracker)
      : addTag(() => convert(fallback!, raw, tracker), fallback!, name, tracker);
  }

  /** The case's node, with the tag first in what it gives. An object can do that itself. */
  function withTagFirst(node: Node, name: string): Node {
    const { absent } = node;
    return makeNode({
      ...node,
      verbatim: undefined,
      convert:
        node.leadingWith?.(tag, name) ??
        ((raw, tracker) => addTag(() => node.convert(raw, tracker), node, name, tracker)),
      absent: absent && ((tracker, found) => addTag(() => absent(tracker, found), node, name, tracker)),
    });
  }

  function addTag(convertRest: () => unknown, node: Node, name: string, tracker: Tracker): unknown {
    const value = tracker.asObjects(convertRest);
    if (value === FAIL) return FAIL;
    if (!isRecord(value))
      return tracker.fail(
        'type',
        `The case ${quote(name)} must give an object, to which the tag can be added.`,
      );
    const own = Object.hasOwn(value, tag) ? toRaw((value[tag] ?? null) as Json) : null;
    const isTheTag =
      own === null ||
      own === name ||
      spelt(own, tracker) === name ||
      (tagField.key === tag && by === 'tag' && node.claims(tag));
    if (isTheTag) return { ...{ [tag]: name }, ...value, ...{ [tag]: name } };
    const message = `The tag ${quote(name)} would replace the case's own ${quote(tag)}, which is ${tracker.describe(own)}. Give the tag another name, or give that field one with .from().`;
    return tracker.failAt(tag, 'duplicate_key', message);
  }

  const origins = from === undefined ? undefined : pathOrigins(where, 'path', from);
  const tagNode = makeNode({
    expected,
    origins,
    settle: settleScalar,
    convert: nameOf,
    schema: () => ({}),
    absent: (tracker) =>
      tracker.fail(
        'missing',
        `Expected ${expected}, found no tag. If it has another key, give that as \`from\`.`,
      ),
  });
  const tagField = new LoneField(tag, tagNode);
  const ownTag = [tagField];
  const isTagKey = (key: string): boolean => tagField.reads(key);

  function byTag(object: RawObject, tracker: Tracker): unknown {
    tracker.path.push(tagField.step);
    const name = tagField.read(object, tracker);
    tracker.path.pop();
    if (failed(name)) return adviseOnTag(object, tracker);
    const { enclosing } = tracker;
    const around = enclosingOf(object, tracker);
    tracker.enclosing = { object, tags: around ? [...around.tags, tagField] : ownTag, loan: around?.loan };
    const value = convertCase(name as string, object, tracker);
    tracker.enclosing = enclosing;
    return value;
  }

  function adviseOnTag(object: RawObject, { issues }: Tracker): Fail {
    const issue = issues.at(-1)!;
    const near = issue.code === 'missing' ? tagField.nearPath(object) : undefined;
    if (near) issue.message += ` Did you mean ${quote(near)}?`;
    return FAIL;
  }

  function byWrapper(object: RawObject, tracker: Tracker): unknown {
    // The other keys of a borrowed object are its owner's.
    const loan = enclosingOf(object, tracker)?.loan;
    const keys = object.keys.filter(
      (key) => (!loan && !isSpokenFor(object, key, tracker)) || members.find(key) !== undefined,
    );
    if (keys.length !== 1)
      return tracker.unexpected(
        keys.length > 1 ? 'ambiguous' : 'missing',
        `an object whose only key is ${expected}`,
        object,
      );
    if (loan) loan.itemized = true;
    loan?.reading.mark(keys[0]!, 'read');
    const inner = object.get(keys[0]!)!;
    tracker.path.push(tagField.step);
    const name = nameOf(keys[0]!, tracker);
    tracker.path.pop();
    return convertCase(name, inner, tracker);
  }

  function byFields(object: RawObject, tracker: Tracker): unknown {
    const at = caseByFields(all, object, tracker);
    return at === FAIL ? FAIL : convertCase(members.names[at]!, object, tracker);
  }

  const pick = { tag: byTag, wrapper: byWrapper, fields: byFields }[by];
  const converter = new Converter<never>({
    expected: 'an object',
    settle: settleObject,
    convert: (raw, tracker) =>
      raw instanceof RawObject ? pick(raw, tracker) : tracker.wrongType('an object', raw),
    schema(scope) {
      const named = [...nodes].map(([name, node]): [JsonSchema, Node] => [{ const: name }, node]);
      if (fallback) named.push([{ type: 'string', not: { enum: members.names } }, fallback]);
      return anyOf(
        named.flatMap(([tagSchema, node]) =>
          alternatives(node.schema(scope)).map((one) => withTag(one, tag, tagSchema)),
        ),
      );
    },
    children: () => all,
    claims: (key) =>
      by === 'wrapper'
        ? !!fallback || members.find(key) !== undefined
        : (by === 'tag' && isTagKey(key)) || all.some((node) => node.claims(key)),
    satisfiedBy: (object) => by !== 'tag' || object.keys.some(isTagKey),
  });
  return outlined(by === 'tag' && !from ? { kind: 'tagged', tag, cases: nodes } : undefined, converter);
}

/** A case that is not a plain object schema, such as a reference, stays open but for its tag. */
function withTag(schema: JsonSchema, tag: string, tagSchema: JsonSchema): JsonSchema {
  const base = schema.type === 'object' ? schema : {};
  const others = Object.entries(base.properties ?? {}).filter(([name]) => name !== tag);
  const required = new Set([tag, ...((base.required as string[] | undefined) ?? [])]);
  return {
    type: 'object',
    ...base,
    properties: Object.fromEntries([[tag, tagSchema], ...others]),
    required: [...required],
  };
}
