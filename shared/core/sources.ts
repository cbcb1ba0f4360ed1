import { check, refuse, rules } from '../option-checks.js';
import { parsePath, type FieldStep } from '../path.js';

/** @internal */
export type Steps = readonly FieldStep[];

/** @internal Where a field's value comes from. */
export type Origin =
  /** `starred`: the key `*` stands for the one that the feed's `records` matched there. */
  | { kind: 'path' | 'envelope'; steps: Steps; starred?: true }
  | { kind: 'self' | 'expanded' | 'otherKey' | 'otherValue' }
  | { kind: 'dropKey' | 'recordKey' | 'index' | 'line' | 'column' };

/** A place other than a path that `.from()` can read. See `c.source`. */
export class Source {
  declare private readonly brand: never;
  /** @internal */
  readonly origins: Origin[];

  /** @internal */
  constructor(...origins: Origin[]) {
    this.origins = origins;
  }
}

/** @internal A path, and where it has several steps, also the one key that is spelt like it: `@odata.id`. */
export function pathOrigins(where: string, kind: 'path' | 'envelope', path: string): Origin[] {
  check(where, 'a path', path, rules.text);
  const written = parsePath(path) ?? [];
  // An envelope holds only the record's own item of each list, so `[*]` has nothing left to choose.
  const steps = written.flatMap((step): FieldStep | [] =>
    step.kind === 'items' ? [] : step.kind === 'each' ? { kind: 'key', key: '*' } : step,
  );
  const starred = written.some((step) => step.kind === 'each');
  if (steps[0]?.kind !== 'key' || (kind === 'path' && (starred || steps.length < written.length))) {
    refuse(
      where,
      `"${path}" is not a path. Write a.b, a[0], a[slug=id], or ["a.b"] for a key with special characters.`,
    );
  }
  if (starred) return [{ kind, steps, starred }];
  const origin = { kind, steps };
  return steps.length > 1 && !path.includes('[')
    ? [origin, { kind, steps: [{ kind: 'key', key: path }] }]
    : [origin];
}
