import { Converter, innerNode, type Clean } from '../core/converter.js';
import { FAIL } from '../core/fail.js';
import { convert } from '../core/node.js';
import { anyOf } from '../core/schema.js';
import { settleObject } from '../core/settle.js';
import { caseByFields } from '../fields/case-by-fields.js';
import { RawObject } from '../json/raw.js';
import { check, noOptions } from '../option-checks.js';

const SEVERAL = {
  expected: 'a list of two or more objects',
  test: (value: unknown) => Array.isArray(value) && value.length > 1,
};

/** One of several objects, told apart by the fields present. To add a tag, use `c.tagged()` with `by: 'fields'`. */
export function byFields<const C extends readonly Converter<unknown>[]>(
  cases: C,
): Converter<Clean<C[number]>>;
export function byFields(cases: readonly Converter<unknown>[], options?: unknown): Converter<unknown> {
  noOptions('c.byFields()', options);
  check('c.byFields()', 'the cases', cases, SEVERAL);
  const nodes = cases.map((one, i) => innerNode('c.byFields()', `case ${i + 1}`, one));
  return new Converter({
    expected: 'an object',
    settle: settleObject,
    convert(raw, tracker) {
      if (!(raw instanceof RawObject)) return tracker.wrongType('an object', raw);
      const at = caseByFields(nodes, raw, tracker);
      return at === FAIL ? FAIL : convert(nodes[at]!, raw, tracker);
    },
    schema: (scope) => anyOf(nodes.map((node) => node.schema(scope))),
    children: () => nodes,
    omits: () => nodes.some((node) => node.omits()),
    claims: (key) => nodes.some((node) => node.claims(key)),
    satisfiedBy: (object) => nodes.some((node) => node.satisfiedBy(object)),
  });
}
