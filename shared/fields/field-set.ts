import { FAIL, failed } from '../core/fail.js';
import type { Node } from '../core/node.js';
import type { Origin } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import type { RawObject } from '../json/raw.js';
import { compileFields, type FieldsReader, type Lead } from './compile-fields.js';
import { Field, type Visit } from './field.js';
import { PathTree } from './path-tree.js';
import { unknownHandler, type UnknownPolicy } from './unknown-fields.js';

/** A field as it was declared. `origins` replaces its node's own. */
export interface Declaration {
  name: string;
  node: Node;
  origins?: readonly Origin[];
}

/** `expanded` is false where the object was made from a shorthand. */
export type ObjectReader = (object: RawObject, expanded: boolean, tracker: Tracker) => unknown;

/** The fields of one object, and what becomes of its other keys. */
export class FieldSet {
  readonly fields: readonly Field[];
  private readonly tree: PathTree;

  constructor(
    declarations: readonly Declaration[],
    private readonly unknown: UnknownPolicy,
    exact: boolean,
  ) {
    this.tree = new PathTree(exact);
    this.fields = declarations.map(({ name, node, origins }) => new Field(name, node, this.tree, origins));
  }

  /** Gives a function that makes the clean object, after the key and text in `lead`. */
  reader(lead?: Lead): ObjectReader {
    const { fields, tree } = this;
    const { index } = tree;
    const handleUnknown = unknownHandler(this.unknown, fields, tree);
    let readFields: FieldsReader | undefined;
    return (object, expanded, tracker) => {
      const found = index.match(object);
      const visit: Visit = { object, found, unmatched: index.unmatched, expanded, borrowers: undefined };
      // Not before now, since a recursive field cannot say whether it omits until it is defined.
      const clean = (readFields ??= compileFields(fields, lead))(visit, tracker);
      if (!visit.unmatched && !tree.hasBranches) return clean;
      return handleUnknown(visit, failed(clean) ? {} : clean, tracker) ? clean : FAIL;
    };
  }

  claims(key: string): boolean {
    return this.tree.index.knows(key) || this.fields.some((field) => field.borrows(key));
  }

  satisfiedBy(object: RawObject): boolean {
    const found = this.tree.index.match(object);
    return this.fields.every(
      ({ node, pathsOnly, slots }) =>
        !node.required() || !pathsOnly || slots.some((slot) => (found[slot] ?? null) !== null),
    );
  }
}
