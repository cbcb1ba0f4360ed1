import type { Drop } from './drop.js';
import type { Formatted } from './format.js';

/** One pass of a drop through the pipeline: the first, or a replay. */
export interface Run {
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
  /** It leaves out what earlier runs published, so its counts add to theirs. */
  continues: boolean;
}

export interface RunPart {
  /** Its place among the run's parts, from 0. */
  number: number;
  /** Its byte range in the decompressed drop. */
  start: number;
  end: number;
  /** The part itself in base64, if it travels inside its message. */
  bytes?: string;
  /** The id of an envelope that ends after this part, and that its last records need. */
  envelope?: number;
  /** Which of its records an earlier run published: a bit for each, in base64. */
  skip?: string;
}

/** A message on the parts queue. */
export interface PartMessage extends Formatted {
  run: Run;
  part: RunPart;
}

/** Asks intake for a run. `replay` and `backfill` put these on the intake queue, beside S3's events. */
export interface RunRequest extends Formatted {
  drop: Drop;
  revision: number;
  /** Publish every record, should it prove impossible to tell which were published before. */
  whole: boolean;
}

/** The run's own folder within a folder of the state bucket. */
export function runFolder(folder: string, run: Pick<Run, 'drop' | 'id'>): string {
  return `${folder}${run.drop.id}/${run.id}/`;
}
