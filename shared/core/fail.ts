/** Stands in for a value whose issue has been reported. */
export const FAIL = Symbol('failed');
export type Fail = typeof FAIL;

/** The same as `=== FAIL`, and faster where values of every type pass by. No other symbol gets this far. */
export function failed(value: unknown): value is Fail {
  return typeof value === 'symbol';
}
