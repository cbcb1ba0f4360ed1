import { ByteQueue } from './byte-queue.js';
import { decompress } from './decompress.js';
import type { DropSource, Text } from './drop-source.js';
import { ZIP_SIGNATURE } from './other-formats.js';
import { membersOf } from './zip/members.js';
import { setAside } from './zip/ranges.js';

/** The one text of a drop, or that of each member of an archive. Each must be read before the next is asked for. */
export async function* textsOf(source: DropSource): AsyncGenerator<Text> {
  const queue = new ByteQueue(source);
  try {
    if (!ZIP_SIGNATURE.test((await queue.peek(4)).toString('latin1')))
      return yield { member: undefined, offset: 0, content: decompress(queue) };
    if (source.openRanges) await queue.close();
    const ranges = await (source.openRanges?.() ?? setAside(queue));
    try {
      yield* membersOf(ranges, source);
    } finally {
      await ranges.close?.();
    }
  } finally {
    await queue.close();
  }
}
