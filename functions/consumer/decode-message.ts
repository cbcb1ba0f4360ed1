import type { S3Client } from '@aws-sdk/client-s3';
import type { Feed, Infer } from '../../shared/feed/feed.js';
import { parseExactJson } from '../../shared/json/js-values.js';

/** One clean record as a CloudEvents 1.0 event. For several feeds, `type` tells their records apart. */
export type RecordEvent<F extends Feed = Feed> = F extends Feed
  ? {
      specversion: '1.0';
      /** The same each time that this record is delivered. */
      id: string;
      /** The drop's `s3://` URI, percent-encoded. */
      source: string;
      /** The feed's `type`, which by default is its name. */
      type: string extends F['type'] ? F['name'] : F['type'];
      /** When the drop was uploaded. */
      time: string;
      /** Only where `oneshape resend` sent the record again: 1, and more for each later resend of its drop. */
      resend?: number;
      data: Infer<F>;
    }
  : never;

export interface DecodeOptions {
  /** Fetches the records that are too big for a message. Default: a client set up from the environment. */
  s3?: S3Client;
}

/** An event as it is queued, with either the record or where to fetch it. */
type QueuedEvent = Omit<RecordEvent, 'data'> & ({ data: unknown } | { dataref: string });

/** Gives the events in a message's body, packed or not, each with its record. */
export async function decodeMessage<F extends Feed = Feed>(
  body: string,
  options: DecodeOptions = {},
): Promise<RecordEvent<F>[]> {
  const events: RecordEvent<F>[] = [];
  for (const event of unpack(body)) events.push(await withRecord<F>(event, options));
  return events;
}

export function unpack(body: string): QueuedEvent[] {
  const message = parse(body, 'The message');
  const events: unknown[] = Array.isArray(message) ? message : [message];
  if (events.every(isQueuedEvent)) return events;
  throw new Error("The message is not one of oneshape's events. Is this a subscription's queue?");
}

export async function withRecord<F extends Feed>(
  event: QueuedEvent,
  { s3 }: DecodeOptions,
): Promise<RecordEvent<F>> {
  if ('data' in event) return event as RecordEvent<F>;
  const { dataref, ...attributes } = event;
  // Most consumers never meet a big record, and need not wait for the SDK to load.
  const { fetchRecord } = await import('./fetch-record.js');
  return { ...attributes, data: parse(await fetchRecord(dataref, s3), dataref) } as RecordEvent<F>;
}

function isQueuedEvent(value: unknown): value is QueuedEvent {
  if (typeof value !== 'object' || value === null) return false;
  const { specversion, id, dataref } = value as Record<string, unknown>;
  return specversion === '1.0' && typeof id === 'string' && ('data' in value || typeof dataref === 'string');
}

/** The parser's own message may quote the record, so it is kept out of the one that gets logged. */
function parse(text: string, what: string): unknown {
  try {
    return parseExactJson(text);
  } catch (cause) {
    throw new Error(`${what} is not JSON.`, { cause });
  }
}
