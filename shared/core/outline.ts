import type { Node } from './node.js';

/** What an object, list or union is made of, from which `convert` compiles its short cut. */
export type Outline =
  | { kind: 'object'; fields: readonly { name: string; node: Node }[]; unknown: 'drop' | 'keep' | 'reject' }
  | { kind: 'list'; item: Node }
  | { kind: 'tagged'; tag: string; cases: ReadonlyMap<string, Node> };

/** By a node's `convert`, so that a modifier which replaces that, or `settle`, leaves the outline behind. */
const outlines = new WeakMap<Node['convert'], { settle: Node['settle']; outline: Outline | undefined }>();

/** Gives the converter back. */
export function outlined<C extends { node: Node }>(outline: Outline | undefined, converter: C): C {
  outlines.set(converter.node.convert, { settle: converter.node.settle, outline });
  return converter;
}

export function outlineOf({ convert, settle }: Node): Outline | undefined {
  const known = outlines.get(convert);
  return known?.settle === settle ? known.outline : undefined;
}
