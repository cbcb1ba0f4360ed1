import { unitAt } from './strings.js';

/** The members of a clean object, which the writer takes in place of the object. */
export class MemberList {
  constructor(
    readonly keys: readonly string[],
    /** By the position of its key. Undefined leaves the key out. Of a repeated key, only one has a value. */
    readonly values: readonly unknown[],
  ) {}
}

/** The first number that is no position in an array. */
const NO_POSITION = 2 ** 32 - 1;

/** The order in which a JavaScript object would hold them: keys such as "404" first, from the least. */
export function inObjectOrder(members: MemberList): MemberList {
  const { keys, values } = members;
  if (keys.every((key, i) => i === 0 || positionOf(keys[i - 1]!) <= positionOf(key))) return members;
  const positions = keys.map(positionOf);
  const order = [...keys.keys()].sort((a, b) => positions[a]! - positions[b]!);
  return new MemberList(
    order.map((i) => keys[i]!),
    order.map((i) => values[i]),
  );
}

function positionOf(key: string): number {
  if (key === '' || (key.length > 1 && unitAt(key, 0) === 0x30)) return NO_POSITION;
  let position = 0;
  for (let i = 0; i < key.length; i++) {
    const digit = unitAt(key, i) - 0x30;
    if (digit < 0 || digit > 9) return NO_POSITION;
    position = 10 * position + digit;
  }
  return Math.min(position, NO_POSITION);
}
