import type { FieldKey } from '../core/counters.js';
import type { Node } from '../core/node.js';
import type { Reading, SideReader } from '../core/reading.js';
import type { Tracker } from '../core/tracker.js';
import type { RawObject } from '../json/raw.js';
import { Field } from './field.js';
import { nearPath } from './near-keys.js';
import { PathTree } from './path-tree.js';
import { Trail } from './trail.js';
import { visitOf } from './visit.js';

/** A field that is read on its own, such as a union's tag. */
export class LoneField implements SideReader {
  readonly step: FieldKey;
  readonly key: string | undefined;
  private readonly tree = new PathTree();
  private readonly field: Field;

  constructor(name: string, node: Node) {
    this.field = new Field(name, node, this.tree);
    this.step = this.field.step;
    this.key = this.field.firstSlot < 0 ? undefined : this.field.key;
  }

  reads(key: string): boolean {
    return this.tree.index.knows(key);
  }

  read(object: RawObject, tracker: Tracker): unknown {
    return this.field.read(visitOf(object, this.tree.index, true), tracker);
  }

  /** The path of a key that may be a misspelling of its own. */
  nearPath(object: RawObject): string | undefined {
    return nearPath(this.field.routes[0]!, object, () => true);
  }

  markIn(reading: Reading, tracker: Tracker): void {
    const visit = visitOf(reading.value as RawObject, this.tree.index, true, reading);
    if (this.key !== undefined)
      return new Trail(reading, false, 'read').toKey(this.key, visit.found[0]).stop();
    // The second source of `a.b` is the one key that is spelt like it.
    const isNested = visit.found[0] !== undefined;
    this.field.markSource(0, visit, tracker, 'read');
    this.field.markSource(1, visit, tracker, isNested ? 'passed' : 'read');
  }
}
