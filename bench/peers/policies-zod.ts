import { z } from 'zod';

// The normalization of examples/iam-policies.ts.

const toList = (value: unknown): unknown => (Array.isArray(value) ? value : [value]);
const texts = z.preprocess(toList, z.array(z.string()));

const statement = z
  .object({
    Sid: z.string().optional(),
    Effect: z.enum(['Allow', 'Deny']),
    Action: texts.optional(),
    NotAction: texts.optional(),
    Resource: texts.optional(),
    NotResource: texts.optional(),
    Condition: z
      .record(
        z.string(),
        z.record(z.string(), z.preprocess(toList, z.array(z.preprocess(String, z.string())))),
      )
      .optional(),
  })
  .transform((source) => ({
    sid: source.Sid ?? null,
    effect: source.Effect,
    actions: source.Action ?? null,
    notActions: source.NotAction ?? null,
    resources: source.Resource ?? null,
    notResources: source.NotResource ?? null,
    conditions: source.Condition ?? {},
  }));

export const policy = z
  .object({
    PolicyName: z.string(),
    Version: z.string().optional(),
    Statement: z.preprocess(toList, z.array(statement)),
  })
  .transform((source) => ({
    name: source.PolicyName,
    version: source.Version ?? null,
    statements: source.Statement,
  }));
