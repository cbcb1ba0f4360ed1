// Copying a value into its raw form costs as much as converting it. So where an object's keys are spelt as
// declared, compiled code reads it in place and hands each member to its converter. It decides nothing
// else: any other object is copied and converted as usual, and after a failure so is the whole value.
import { FAIL } from '../core/fail.js';
import { convert, makeNode, type Node } from '../core/node.js';
import { outlineOf, type Outline } from '../core/outline.js';
import { isBlank } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { literalOf } from '../fields/compile-fields.js';
import { isRecord } from '../json/js-values.js';
import { LIMITS } from '../limits.js';
import type { Copier } from './raw-of.js';

/** Gives the clean value, or `FAIL`. It may also throw what the copier or the tracker throws. */
export type ShortCut = (value: object, depth: number, copier: Copier, tracker: Tracker) => unknown;

type Of<Kind> = Extract<Outline, { kind: Kind }>;
type Tag = { key: string; name: string; union: Node };

/** Up to this many, comparing a key with each is quicker than looking it up. */
const FEW_KEYS = 24;

const compiled = new WeakMap<Node, ShortCut | undefined>();

/** Only for a shape in which no converter looks beyond its own value, under a feed that changes no values. */
export function shortCutOf(node: Node): ShortCut | undefined {
  const outline = outlineOf(node);
  if (!outline) return undefined;
  const slow = usualWay(node);
  if (outline.kind === 'list') return compileList(outline, slow);
  return outline.kind === 'object' ? compileObject(node, outline, slow) : compileUnion(node, outline, slow);
}

function usualWay(node: Node): ShortCut {
  return (value, depth, copier, tracker) => convert(node, copier.copy(value, depth), tracker);
}

function compileList({ item }: Of<'list'>, slow: ShortCut): ShortCut {
  return compile(
    [item],
    { slow },
    `if (!Array.isArray(value)) return slow(value, depth, copier, tracker);
    const { length } = value;
    copier.grow(2 * length);
    const items = new Array(length);
    let count = 0;
    for (let i = 0; i < length; i++) {
      const member0 = value[i] ?? null;
      ${convertMember(item, 0)}
      if (value0 !== undefined) items[count++] = value0;
    }
    if (count < length) items.length = count;
    return items;`,
  );
}

function compileUnion(union: Node, { tag: key, cases }: Of<'tagged'>, slow: ShortCut): ShortCut {
  const byName = new Map<unknown, ShortCut | undefined>();
  for (const [name, node] of cases) {
    const outline = outlineOf(node);
    if (outline?.kind === 'object' && !isBlank(name))
      byName.set(name, compileObject(node, outline, slow, { key, name, union }));
  }
  return (value, depth, copier, tracker) =>
    (byName.get((value as Record<string, unknown>)[key]) ?? slow)(value, depth, copier, tracker);
}

/** The one key that a field reads first, or undefined where any of its sources is more than a key. */
function firstKeyOf({ name, node }: Of<'object'>['fields'][number]): string | undefined {
  const keys = node.origins?.map((origin) => {
    const steps = origin.kind === 'path' ? origin.steps : [];
    return steps.length === 1 && steps[0]!.kind === 'key' ? steps[0]!.key : undefined;
  }) ?? [name];
  return keys.includes(undefined) ? undefined : keys[0];
}

function compileObject(node: Node, outline: Of<'object'>, slow: ShortCut, tag?: Tag): ShortCut | undefined {
  const { fields, unknown } = outline;
  const keys = [...fields.map(firstKeyOf), ...(tag ? [tag.key] : [])];
  const slots = new Map(keys.map((key, slot) => [key, slot]));
  const clashes =
    slots.size < keys.length ||
    (tag && (node.claims(tag.key) || fields.some(({ name }) => name === tag.key)));
  if (slots.has(undefined) || clashes) return undefined;

  const { claims } = tag?.union ?? node;
  const isDropped = (key: string): boolean => unknown === 'drop' && !claims(key);
  const isFew = keys.length <= FEW_KEYS;
  const hasOneSource = fields.map(({ node }) => (node.origins?.length ?? 1) === 1);
  const needed = keys.flatMap((_, i) => (hasOneSource[i] ? [] : `member${i} == null`));

  // Where a later source could stand in for an absent one, absence must fail.
  const nodes = fields.map(({ node }, i) =>
    hasOneSource[i] ? node : makeNode({ ...node, absent: undefined }),
  );

  return compile(
    nodes,
    { slow, slots, isDropped },
    `if (value.constructor !== Object && !isRecord(value)) return slow(value, depth, copier, tracker);
    let member${keys.map((_, i) => `, member${i}`).join('')};
    for (const key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) return slow(value, depth, copier, tracker);
      member = value[key];
      switch (${isFew ? 'key' : 'slots.get(key)'}) {
        ${keys.map((key, i) => `case ${isFew ? JSON.stringify(key) : i}: member${i} = member; break;`).join('\n')}
        default:
          if (!isDropped(key)) return slow(value, depth, copier, tracker);
          copier.grow(5);
          copier.copy(member, depth + 1);
      }
    }
    if (${needed.join(' || ') || 'false'}) return slow(value, depth, copier, tracker);
    copier.grow(${5 * keys.length});
    ${nodes.map(convertMember).join('\n')}
    return ${literalOf(fields, tag && [tag.key, tag.name])};`,
  );
}

/** Code that makes `value${i}` of `member${i}`. */
function convertMember(node: Node, i: number): string {
  const absent = node.absent ? `absent${i}(tracker, raw)` : 'FAIL';
  return `
    let value${i};
    if (member${i} === undefined) {
      raw = undefined;
      value${i} = ${node.required() ? 'FAIL' : absent};
    } else if (inner${i} !== undefined && typeof member${i} === 'object' && member${i} !== null) {
      value${i} = inner${i}(member${i}, depth + 1, copier, tracker);
    } else {
      value${i} = raw = typeof member${i} === 'string' ? copier.text(member${i})
        : typeof member${i} === 'number' && member${i} > 0 ? member${i} : copier.copy(member${i}, depth + 1);
      if (${node.verbatim ? `!verbatim${i}(raw)` : 'true'}) {
        settled = settle${i}(raw, tracker);
        value${i} = settled === undefined ? ${absent} : typeof settled === 'symbol' ? FAIL : convert${i}(settled, tracker);
      }
    }
    if (typeof value${i} === 'symbol') return FAIL;`;
}

/** Names reach the code only as quoted strings. */
function compile(nodes: readonly Node[], given: Record<string, unknown>, body: string): ShortCut {
  const scope = { ...given, FAIL, isRecord, nodes, inners: nodes.map(innerShortCut) };
  const declarations = nodes.map(
    (_, i) =>
      `const { verbatim: verbatim${i}, settle: settle${i}, convert: convert${i}, absent: absent${i} } = nodes[${i}], inner${i} = inners[${i}];`,
  );
  const code = `'use strict';
    ${declarations.join('\n')}
    return (value, depth, copier, tracker) => {
      if (depth >= ${LIMITS.depth}) return FAIL;
      let raw, settled;
      ${body}
    };`;
  return new Function(...Object.keys(scope), code)(...Object.values(scope)) as ShortCut;
}

/** A converter that a shape uses many times is compiled once. */
function innerShortCut(node: Node): ShortCut | undefined {
  if (!compiled.has(node)) compiled.set(node, shortCutOf(node));
  return compiled.get(node);
}
