import { check, refuse, rules } from '../option-checks.js';
import { parsePath, type Step } from '../path.js';

/** @internal */
export type Steps = readonly Exclude<Step, { kind: 'each' }>[];

/** @internal Where a field's value comes from. */
export type Origin =
  | { kind: 'path' | 'envelope'; steps: Steps }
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
  const steps = parsePath(path);
  if (!steps || steps[0]!.kind !== 'key' || steps.some((step) => step.kind === 'each')) {
    refuse(
      where,
      `"${path}" is not a path. Write a.b, a[0], a[slug=id], or ["a.b"] for a key with special characters.`,
    );
  }
  const origin = { kind, steps: steps as Steps };
  return steps.length > 1 && !path.includes('[')
    ? [origin, { kind, steps: [{ kind: 'key', key: path }] }]
    : [origin];
}
