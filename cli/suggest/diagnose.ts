import { failed } from '../../shared/core/fail.js';
import { convertValue } from '../../shared/engine/convert-value.js';
import { FrameSurroundings } from '../../shared/engine/surroundings.js';
import type { Feed } from '../../shared/feed/feed.js';
import type { Issue } from '../../shared/issue.js';
import { Unreadable } from '../../shared/reader/records/parse-frame.js';
import { isFailure } from '../infer/reading/find-records.js';
import { textOf } from '../infer/reading/read-samples.js';
import { placeOf } from '../infer/reading/samples.js';
import type { Located } from '../infer/shape/outliers.js';
import { isObject } from '../infer/shape/values.js';
import { framesOf } from '../run/spool.js';
import type { Texts } from './config/load.js';
import { traceConfig, type Call } from './config/trace.js';
import { feedNamed, type Drop, type Task } from './drops.js';
import { watch, Witness, type Visit } from './witness.js';

/** Every record is kept up to this much text, and past it those with trouble, up to as much again. */
const KEPT_BYTES = 8 * 1024 * 1024;
const MOST_KEPT_PROBLEMS = 200;

/** A visit, with its record's feed and place, and whether that record was clean. */
export interface Sighting extends Visit {
  feed: Feed;
  where: string;
  clean: boolean;
}

/** Something that no converter can be blamed for: damaged text, or a value that is no record. */
export interface Problem {
  where: string;
  issue: Issue;
  text?: Buffer;
}

export interface FeedFindings {
  feed: Feed;
  definition: Call | undefined;
  drops: Drop[];
  problems: Problem[];
  rejectedValues: Located[];
}

export interface Diagnosis {
  sightings: Sighting[];
  feeds: FeedFindings[];
  clean: number;
  rejected: number;
  /** How many records have undeclared fields. */
  undeclared: number;
}

/** Runs the config, as edited so far, on the drops. */
export async function diagnose(task: Task, texts: Texts): Promise<Diagnosis> {
  const { pipeline, definitions } = await traceConfig(task.path, texts, watch);
  const diagnosis: Diagnosis = { sightings: [], feeds: [], clean: 0, rejected: 0, undeclared: 0 };
  const room = { any: KEPT_BYTES, troubled: KEPT_BYTES };
  for (const name of new Set(task.drops.map(({ feed }) => feed))) {
    const findings: FeedFindings = {
      feed: feedNamed(pipeline, name),
      definition: definitions.get(name),
      drops: task.drops.filter(({ feed }) => feed === name),
      problems: [],
      rejectedValues: [],
    };
    diagnosis.feeds.push(findings);
    for (const drop of findings.drops) await examine(task, drop, findings, diagnosis, room);
  }
  return diagnosis;
}

async function examine(
  task: Task,
  drop: Drop,
  { feed, problems, rejectedValues }: FeedFindings,
  diagnosis: Diagnosis,
  room: { any: number; troubled: number },
): Promise<void> {
  const conversion = task.conversionOf(drop, feed);
  const around = new FrameSurroundings(feed, drop.key, task.lookupsOf(feed));
  const witness = new Witness(feed.rules, around);
  const note = (problem: () => Problem): void => {
    diagnosis.rejected++;
    if (problems.length < MOST_KEPT_PROBLEMS) problems.push(problem());
  };
  for await (const frames of framesOf(drop.open(), feed)) {
    if (!Array.isArray(frames)) return note(() => ({ where: drop.path, issue: frames.issue }));
    for (const frame of frames) {
      const where = placeOf(drop, frame);
      const raw = conversion.rawOf(frame);
      if (raw instanceof Unreadable) {
        note(() => ({ where, issue: raw.issue, text: textOf(frame) }));
        continue;
      }
      witness.reset();
      around.moveTo(frame);
      const record = convertValue(feed, raw, witness);
      if (record === undefined) continue;
      const { visits, issues } = witness;
      const clean = !failed(record);
      if (!clean && rejectedValues.length < MOST_KEPT_PROBLEMS) rejectedValues.push({ value: raw, where });
      if (
        !clean &&
        (isStranger(feed, visits[0], issues) || !visits.some((one) => one.faults ?? one.unknown))
      ) {
        const outcome = conversion.convertRecord(frame);
        note(() => ({ where, issue: outcome && !outcome.ok ? outcome.reject.issues[0]! : issues[0]! }));
        continue;
      }
      const hasUnknown = visits.some(({ unknown }) => unknown);
      diagnosis[clean ? 'clean' : 'rejected']++;
      if (hasUnknown) diagnosis.undeclared++;
      const budget = room.any > 0 || (clean && !hasUnknown) ? 'any' : 'troubled';
      if (room[budget] <= 0) continue;
      room[budget] -= frame.end - frame.start;
      for (const visit of visits) diagnosis.sightings.push(Object.assign(visit, { feed, where, clean }));
    }
  }
}

/** A value of another kind altogether, such as an error reply. Taking it would make every field optional. */
function isStranger(feed: Feed, root: Visit | undefined, issues: Issue[]): boolean {
  const value = root?.settled;
  if (value === undefined || !isObject(value)) return issues.some(({ path }) => path === '');
  const lacks = issues.some(({ code }) => code === 'missing');
  return (
    lacks &&
    (!value.keys.some((key) => feed.node.claims(key)) || (isFailure(value) && root!.unknown !== undefined))
  );
}
