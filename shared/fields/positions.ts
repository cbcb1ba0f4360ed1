import { RawObject, type Raw } from '../json/raw.js';
import { FieldSet, type Declaration } from './field-set.js';
import { keyOrigin } from './field.js';
import type { UnknownPolicy } from './unknown-fields.js';

/** The fields of an object as an array fills them: each that reads a path takes the next item in its place. */
export class Positions {
  readonly fieldSet: FieldSet;
  private readonly names: string[] = [];

  constructor(declarations: readonly Declaration[], unknown: UnknownPolicy) {
    const placed = declarations.map(({ name, node }) => {
      const written = node.origins ?? [keyOrigin(name)];
      const first = written.findIndex(({ kind }) => kind === 'path');
      if (first >= 0) this.names.push(name);
      const origins = written.flatMap((one, i) =>
        i === first ? keyOrigin(name) : one.kind === 'path' ? [] : one,
      );
      return { name, node, origins };
    });
    this.fieldSet = new FieldSet(placed, unknown, true);
  }

  /** The items under their fields' names. A further item has its position for a key. */
  objectOf(items: Raw[]): RawObject {
    const { names } = this;
    if (items.length === names.length) return new RawObject(names, items);
    return new RawObject(
      items.map((_, i) => names[i] ?? (names.includes(String(i)) ? `[${i}]` : String(i))),
      items,
    );
  }
}
