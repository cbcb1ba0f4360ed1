import { FAIL, type Fail } from '../core/fail.js';
import type { Tracker } from '../core/tracker.js';
import type { Field } from './field.js';
import { Matches } from './key-index.js';
import type { Visit } from './visit.js';

export type Lead = readonly [key: string, text: string];
export type FieldsReader = (visit: Visit, tracker: Tracker) => Record<string, unknown> | Fail;

/**
 * Gives a function that reads each field in turn and makes the clean object, after the key and text
 * in `lead`. It is that loop unrolled and compiled, since the runtime can then inline each field's
 * converter and make the object in one step. Names reach the code only as quoted strings.
 */
export function compileFields(fields: readonly Field[], lead?: Lead): FieldsReader {
  const code = `'use strict';
    ${fields.map(declareField).join('\n')}
    return (visit, tracker) => {
      const { path, parent, takesVerbatim, rules: { hasUserCode } } = tracker;
      const { found } = visit;
      const level = path.push(0) - 1;
      let raw, settled, failed = false;
      if (hasUserCode) tracker.parent = visit.object;
      ${fields.map(readField).join('\n')}
      path.pop();
      if (hasUserCode) tracker.parent = parent;
      return failed ? FAIL : ${literalOf(fields, lead)};
    };`;
  const scope = { fields, FAIL, Matches };
  return new Function(...Object.keys(scope), code)(...Object.values(scope)) as FieldsReader;
}

/** Code for the clean object, of the variables `value0`, `value1` and so on. */
export function literalOf(fields: readonly Pick<Field, 'name' | 'node'>[], lead?: Lead): string {
  const members = fields.map(({ name, node }, i) =>
    node.omits()
      ? `...(value${i} !== undefined && { ${propertyName(name)}: value${i} })`
      : `${propertyName(name)}: value${i}`,
  );
  if (lead) members.unshift(`${propertyName(lead[0])}: ${JSON.stringify(lead[1])}`);
  return `{ ${members.join(', ')} }`;
}

function declareField(_: Field, i: number): string {
  return `
    const field${i} = fields[${i}], step${i} = field${i}.step, collects${i} = field${i}.node.collects();
    const { verbatim: verbatim${i}, settle: settle${i}, convert: convert${i}, absent: absent${i} } = field${i}.node;`;
}

/** `Field.read`, with its first source written out where that is a plain key. */
function readField({ firstSlot, routes, node }: Field, i: number): string {
  const check = `if (typeof value${i} === 'symbol') failed = true;`;
  if (firstSlot < 0 || node.catches())
    return `path[level] = step${i}; const value${i} = field${i}.read(visit, tracker); ${check}`;
  const otherwise =
    routes.length === 1 && node.absent && !node.required()
      ? `absent${i}(tracker, raw)`
      : `field${i}.read(visit, tracker, 1, raw)`;
  return `
    let value${i} = raw = found[${firstSlot}];
    if (${node.verbatim ? `!takesVerbatim || !verbatim${i}(raw)` : 'true'}) {
      path[level] = step${i};
      if (typeof raw === 'object' && raw instanceof Matches) raw = raw.value(tracker, collects${i});
      settled = raw === undefined || typeof raw === 'symbol' ? raw : settle${i}(raw, tracker);
      value${i} = settled === undefined ? ${otherwise} : typeof settled === 'symbol' ? FAIL : convert${i}(settled, tracker);
      ${check}
    }`;
}

function propertyName(key: string): string {
  // Without brackets, this key would set the prototype.
  return key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
}
