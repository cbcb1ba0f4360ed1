import type { Drop } from './drop.js';
import type { Formatted } from './format.js';

/** One trip of a drop through the pipeline: the first, or a replay. What is stored or queued holds it as `run`. */
export interface Pass {
  drop: Drop;
  /** The revision of the receipt that it will write: 0, and one more for each replay. */
  revision: number;
  /** Names its folders in the state bucket, so that two ways of cutting one drop never mix. */
  id: string;
  /** Null if no feed takes the drop. */
  feed: string | null;
  /** The SHA-256 of each lookup table, by file name. */
  lookups: Record<string, string>;
  partCount: number;
  /** It leaves out what earlier passes published, so its counts add to theirs. */
  continues: boolean;
  /** The SHA-256 of the drop's text, if the pass must publish nothing where another drop had the same. */
  contentHash?: string;
  resend?: Resend;
}

/** Makes a pass send the published records again, and leave the receipt alone. */
export interface Resend {
  /** From 1, for each drop. */
  number: number;
  /** By default, all that take the feed. */
  subscriptions?: string[];
}

export interface PassPart {
  /** Its place among the pass's parts, from 0. */
  number: number;
  /** Its byte range in the decompressed drop. */
  start: number;
  end: number;
  /** The part itself in base64, if it travels inside its message. */
  bytes?: string;
  /** The id of an envelope that ends after this part, and that its last records need. */
  envelope?: number;
  /** Which of its records an earlier pass published: a bit for each, in base64. */
  skip?: string;
}

/** A message on the parts queue. */
export interface PartMessage extends Formatted {
  run: Pass;
  part: PassPart;
  /** Only count the part's rejects, for `maxRejects`. If the whole pass has few enough, its parts are queued again. */
  trial?: true;
  /** A command asked for the pass. */
  operator?: true;
}

/** Asks intake for a pass. `replay` and `backfill` put these on the intake queue, beside S3's events. */
export interface PassRequest extends Formatted {
  drop: Drop;
  revision: number;
  /** Publish every record, should it prove impossible to tell which were published before. */
  whole: boolean;
  resend?: Resend;
  /** Set by intake on every request that is no S3 event. */
  operator?: true;
}

/** With no manifest to agree on, every event for a small drop must come to the same pass by itself. */
export const INLINE_PASS_ID = '0-inline';

/** Whether the pass is neither a replay nor a resend. */
export function isFirst({ revision, resend }: Pick<Pass, 'revision' | 'resend'>): boolean {
  return revision === 0 && !resend;
}

/**
 * The group in a fair queue, which holds back a group that has much in flight. All that commands ask for
 * is one group, or new drops would wait behind a backfill of many small files.
 */
export function groupOf({ run, operator }: Pick<PartMessage, 'run' | 'operator'>): string {
  return operator ? 'operator' : run.drop.id;
}

/** The pass's own folder within a folder of the state bucket. */
export function passFolder(folder: string, pass: Pick<Pass, 'drop' | 'id'>): string {
  return `${folder}${pass.drop.id}/${pass.id}/`;
}
