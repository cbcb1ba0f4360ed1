import type { Issue } from '../../shared/issue.js';
import type { Bucket } from '../aws/bucket.js';
import type { Formatted } from '../format.js';
import { passFolder, type Pass } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';

/** How a pass's trial ended. The first one written stands. */
export interface Verdict extends Formatted {
  /** The part that wrote it. Several may find the trial complete, and only one must act on that. */
  part: number;
  /** Why nothing is to be published, and the files with some of the rejects. */
  refusal?: { issue: Issue; samples: string[] };
}

/** The pass under whose id a trial keeps its markers and rejects. */
export function trialOf(pass: Pass): Pass {
  return { ...pass, id: `${pass.id}-trial` };
}

function verdictKey(pass: Pass): string {
  return `${passFolder(STATE_FOLDERS.markers, trialOf(pass))}verdict.json`;
}

export async function readVerdict(state: Bucket, pass: Pass): Promise<Verdict | undefined> {
  return (await state.readJson<Verdict>(verdictKey(pass)))?.value;
}

export function writeVerdict(state: Bucket, pass: Pass, verdict: Verdict): Promise<Verdict> {
  return state.writeJsonOnce(verdictKey(pass), verdict);
}
