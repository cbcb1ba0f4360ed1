import type { Field, Visit } from './fields.js';
import { Matches } from './key-index.js';
import { convertAbsent, FAIL, type Fail } from './node.js';
import type { Run } from './run.js';

export type FieldsReader = (visit: Visit, run: Run) => Record<string, unknown> | Fail;

/**
 * Gives a function that reads each field in turn and makes the clean object, after the key and text
 * in `lead`. It is that loop unrolled and compiled, since the runtime can then inline each field's
 * converter and make the object in one step. Names reach the code only as quoted strings.
 */
export function compileFields(
  fields: readonly Field[],
  lead?: readonly [key: string, text: string],
): FieldsReader {
  const members = fields.map(({ name, node }, i) =>
    node.omits()
      ? `...(value${i} !== undefined && { ${propertyName(name)}: value${i} })`
      : `${propertyName(name)}: value${i}`,
  );
  if (lead) members.unshift(`${propertyName(lead[0])}: ${JSON.stringify(lead[1])}`);
  const code = `
    ${fields.map((_, i) => `const field${i} = fields[${i}], { settle: settle${i}, convert: convert${i} } = field${i}.node;`).join('\n')}
    return (visit, run) => {
      const { path, parent } = run;
      const { found } = visit;
      const level = path.push('') - 1;
      let raw, settled, failed = false;
      run.parent = visit.object;
      ${fields.map(readField).join('\n')}
      path.pop();
      run.parent = parent;
      return failed ? FAIL : { ${members.join(', ')} };
    };`;
  const scope = { fields, FAIL, Matches, convertAbsent };
  return new Function(...Object.keys(scope), code)(...Object.values(scope)) as FieldsReader;
}

/** `Field.read`, with its commonest case written out: one value under its one key. */
function readField({ name, directSlot }: Field, i: number): string {
  const general = `field${i}.read(visit, run)`;
  const direct = `(raw = found[${directSlot}]) === undefined || (typeof raw === 'object' && raw instanceof Matches) ? ${general}
    : (settled = settle${i}(raw, run)) === undefined ? convertAbsent(field${i}.node, raw, run)
    : typeof settled === 'symbol' ? FAIL : convert${i}(settled, run)`;
  return `
    path[level] = ${JSON.stringify(name)};
    const value${i} = ${directSlot < 0 ? general : direct};
    if (typeof value${i} === 'symbol') failed = true;`;
}

function propertyName(key: string): string {
  // Without brackets, this key would set the prototype.
  return key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
}
