/** The members of a clean object, which the writer takes in place of the object. */
export class MemberList {
  constructor(
    readonly keys: readonly string[],
    /** By the position of its key. Undefined leaves the key out. Of a repeated key, only one has a value. */
    readonly values: readonly unknown[],
  ) {}
}
