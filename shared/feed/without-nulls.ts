import type { ExactNumber } from '../json/exact-number.js';
import { isRecord, type Json } from '../json/js-values.js';

type NullKeys<T> = { [K in keyof T]-?: null extends T[K] ? K : never }[keyof T];
export type WithoutNulls<T> = Json extends T
  ? T
  : T extends readonly (infer Item)[]
    ? WithoutNulls<Item>[]
    : T extends ExactNumber | string | number | boolean | null | undefined
      ? T
      : string extends keyof T
        ? { [K in keyof T]: WithoutNulls<Exclude<T[K], null>> }
        : {
            [K in keyof (Omit<T, NullKeys<T>> & Partial<Pick<T, NullKeys<T>>>)]: WithoutNulls<
              Exclude<T[K & keyof T], null | undefined>
            >;
          };

/** What `omitNulls` makes of a clean value. */
export function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) => (member === null ? [] : [[key, withoutNulls(member)]])),
  );
}
