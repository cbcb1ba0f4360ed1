/**
 * A type with none of our inner names in it. The library's signatures use only such types, so that a
 * project which emits declarations, as one from `cdk init` does, can export what they give.
 */
export type Spelt<T> = T extends object ? { [K in keyof T]: Spelt<T[K]> } : T;
