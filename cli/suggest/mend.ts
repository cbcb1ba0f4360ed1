import { readFileSync } from 'node:fs';
import { checkExamples } from '../../shared/engine/examples.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { applyChanges } from './config/apply.js';
import { loadEdited, type Texts } from './config/load.js';
import { traceConfig } from './config/trace.js';
import { diagnose, type Diagnosis } from './diagnose.js';
import type { Task } from './drops.js';
import { exampleEdits } from './examples.js';
import { provenCount } from './proof.js';
import type { Change } from './remedies/change.js';
import { propose } from './remedies/propose.js';

/** Each round reaches at least one level further into the records. */
const MOST_ROUNDS = 40;
/** The cases of a union share paths, so one change may be needed again. More often than this, it does not help. */
const MOST_REPEATS = 4;

export interface Mended {
  /** By path: each module that is edited. */
  files: Map<string, { before: string; after: string }>;
  changes: Change[];
  /** What would have taken a value, but changed a clean record or an example. */
  ruledOut: Change[];
  before: Diagnosis;
  after: Diagnosis;
  pipeline: Pipeline;
}

/** Edits the config in memory, round by round, until nothing is left that a proven change can take. */
export async function mend(task: Task, original: Pipeline): Promise<Mended> {
  const changes: Change[] = [];
  const ruledOut = new Map<string, Change>();
  const tried = new Map<string, number>();
  const sources = new Map<string, string>();
  const idOf = ({ path, what }: Change): string => `${path}\n${what}`;
  let texts: Texts = new Map();
  const before = await diagnose(task, texts);
  let after = before;

  /** The edited texts, if the config then loads and keeps every clean value. */
  async function attempt(some: Change[]): Promise<{ texts: Texts; applied: Change[] } | undefined> {
    const edited = await applyChanges(texts, some);
    const pipeline = await loadEdited(task.path, edited.texts).catch(() => undefined);
    const count = pipeline && (await provenCount(task, original, pipeline));
    return count !== undefined && count >= after.clean + (some.some(({ mustHelp }) => mustHelp) ? 1 : 0)
      ? edited
      : undefined;
  }

  /** Of changes that fail together, those that do not fail. */
  async function sound(some: Change[]): Promise<Change[]> {
    if (some.length === 1) ruledOut.set(idOf(some[0]!), some[0]!);
    if (some.length <= 1) return [];
    const found: Change[] = [];
    for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)])
      found.push(...((await attempt(half)) ? half : await sound(half)));
    return found;
  }

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const proposed = await propose(
      after,
      (change) => ruledOut.has(idOf(change)) || (tried.get(idOf(change)) ?? 0) >= MOST_REPEATS,
    );
    if (proposed.length === 0) break;
    let edited = await attempt(proposed);
    if (!edited) {
      const rest = await sound(proposed);
      edited = rest.length === 0 ? undefined : ((await attempt(rest)) ?? (await attempt(rest.slice(0, 1))));
    }
    if (!edited) continue;
    for (const { file } of edited.applied) if (!sources.has(file.path)) sources.set(file.path, file.text);
    for (const id of new Set(edited.applied.map(idOf))) tried.set(id, (tried.get(id) ?? 0) + 1);
    changes.push(...edited.applied);
    after = await diagnose(task, (texts = edited.texts));
  }
  if (changes.length === 0)
    return { files: new Map(), changes, ruledOut: [...ruledOut.values()], before, after, pipeline: original };

  if (original.feeds.every((feed) => checkExamples(feed, task.readLookup).length === 0))
    ({ texts } = await applyChanges(
      texts,
      exampleEdits(task, await traceConfig(task.path, texts, ({ converter }) => converter)),
    ));
  const files = new Map(
    [...texts].map(([path, text]) => [
      path,
      { before: sources.get(path) ?? readFileSync(path, 'utf8'), after: text },
    ]),
  );
  // What is left is listed by line, and the lines have moved.
  if (after.rejected + after.undeclared > 0) after = await diagnose(task, texts);
  return {
    files,
    changes,
    ruledOut: [...ruledOut.values()],
    before,
    after,
    pipeline: await loadEdited(task.path, texts),
  };
}
