import type { JsonSchema } from '../core/schema.js';
import type { Standard } from '../core/standard.js';
import { jsonSchemaOf } from '../feed/json-schema.js';
import type { Issue } from '../issue.js';
import { isRecord } from '../json/js-values.js';
import { check, oneOf } from '../option-checks.js';
import { prepare, type Shape } from './prepared-shape.js';

const DRAFTS: Record<string, string> = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
};

const known = new WeakMap<Shape, Standard<unknown>>();

/** @internal The `~standard` of a converter or feed. */
export function standardOf<T>(shape: Shape): Standard<T> {
  let standard = known.get(shape);
  if (!standard) known.set(shape, (standard = makeStandard(shape)));
  return standard as Standard<T>;
}

function makeStandard(shape: Shape): Standard<unknown> {
  return {
    version: 1,
    vendor: 'oneshape',
    validate(value) {
      const result = prepare(shape).convert(value);
      return result.ok ? { value: result.value } : { issues: result.issues.map(withSteps) };
    },
    jsonSchema: {
      // A converter takes more spellings than a schema could list, so none is ruled out.
      input: (options) => ({ $schema: draftOf(options) }),
      output(options) {
        const $schema = draftOf(options);
        const schema = jsonSchemaOf(prepare(shape).feed ?? { node: shape.node, omitNulls: false });
        return { ...(options.target === 'draft-07' ? asDraft7(schema) : schema), $schema };
      },
    },
  };
}

const STEP = /\[(\d+)\]|\[("(?:[^"\\]|\\.)*")…?\]|([^.[]+)/g;

function withSteps({ code, path, message }: Issue): Omit<Issue, 'path'> & { path: (string | number)[] } {
  const steps = [...path.matchAll(STEP)].map(([, position, quoted, name]) =>
    position ? Number(position) : quoted ? (JSON.parse(quoted) as string) : name!,
  );
  return { code, path: steps, message };
}

function draftOf(options: { target: string }): string {
  check('~standard.jsonSchema', '"target"', options?.target, oneOf(...Object.keys(DRAFTS)));
  return DRAFTS[options.target]!;
}

/** Our schemas use nothing newer than draft 7 but `$defs`. That draft ignores what stands beside a `$ref`. */
function asDraft7({ $defs, $ref, ...schema }: JsonSchema): JsonSchema {
  const repoint = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(repoint);
    if (!isRecord(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, member]) => [
        key,
        key === '$ref' && typeof member === 'string'
          ? member.replace('#/$defs/', '#/definitions/')
          : repoint(member),
      ]),
    );
  };
  return repoint({
    ...schema,
    ...($ref !== undefined && { allOf: [{ $ref }] }),
    ...($defs !== undefined && { definitions: $defs }),
  }) as JsonSchema;
}
