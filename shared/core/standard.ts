import type { IssueCode } from '../issue.js';

/** What other libraries call a converter or feed by: version 1 of Standard Schema and Standard JSON Schema. */
export interface Standard<T> {
  readonly version: 1;
  readonly vendor: 'oneshape';
  /** Does what `convert` does. Each issue's path is a list of keys and positions. */
  readonly validate: (
    value: unknown,
  ) =>
    | { readonly value: T; readonly issues?: undefined }
    | { readonly issues: readonly { code: IssueCode; path: (string | number)[]; message: string }[] };
  /** `target` is `draft-2020-12` or `draft-07`. The input's schema takes any value. */
  readonly jsonSchema: Readonly<
    Record<'input' | 'output', (options: { readonly target: string }) => Record<string, unknown>>
  >;
  /** Never set: it only carries the types. */
  readonly types?: { readonly input: unknown; readonly output: T } | undefined;
}
