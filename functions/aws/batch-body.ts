import type { SendMessageBatchRequestEntry } from '@aws-sdk/client-sqs';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** `\u0000` */
const LONGEST_ESCAPE = 6;

let room = Buffer.allocUnsafeSlow(64 * 1024);

/**
 * The JSON of a `SendMessageBatch` request, whose messages must have no lone surrogate. Each message is
 * JSON itself, and `JSON.stringify` is slow on text that is so full of quotes.
 */
export function batchBody(QueueUrl: string, entries: readonly SendMessageBatchRequestEntry[]): Buffer {
  let end = write(`{"QueueUrl":${JSON.stringify(QueueUrl)},"Entries":[`, 0);
  for (const [i, { Id, MessageBody = '', MessageGroupId }] of entries.entries()) {
    end = write(`${i > 0 ? ',' : ''}{"Id":${JSON.stringify(Id)},"MessageBody":"`, end);
    end = writeEscaped(MessageBody, end);
    end = write(`","MessageGroupId":${JSON.stringify(MessageGroupId)}}`, end);
  }
  end = write(']}', end);
  return Buffer.from(room.subarray(0, end));
}

function reserve(bytes: number, used: number): void {
  if (used + bytes <= room.length) return;
  const larger = Buffer.allocUnsafeSlow(2 * (used + bytes));
  room.copy(larger, 0, 0, used);
  room = larger;
}

function write(text: string, at: number): number {
  reserve(3 * text.length, at);
  return at + room.write(text, at);
}

/** The text is encoded past the furthest that its escaped form can reach, and copied down from there. */
function writeEscaped(text: string, at: number): number {
  const start = at + LONGEST_ESCAPE * text.length;
  reserve((LONGEST_ESCAPE + 3) * text.length, at);
  const bytes = room;
  const end = start + bytes.write(text, start);
  for (let i = start; i < end; i++) {
    const byte = bytes[i]!;
    if (byte < 0x20) {
      at += bytes.write(JSON.stringify(String.fromCharCode(byte)).slice(1, -1), at);
      continue;
    }
    if (byte === QUOTE || byte === BACKSLASH) bytes[at++] = BACKSLASH;
    bytes[at++] = byte;
  }
  return at;
}
