import { relative } from 'node:path';
import { createTwoFilesPatch, diffLines, FILE_HEADERS_ONLY } from 'diff';
import { checkExamples } from '../../shared/engine/examples.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { extendPath } from '../../shared/path.js';
import { writtenSchemaOf } from '../compatibility/check-against.js';
import { compareSchemas } from '../compatibility/compare-schemas.js';
import { groupBy } from '../infer/shape/values.js';
import { counted, printable } from '../terminal.js';
import type { Site } from './config/load.js';
import type { Sighting } from './diagnose.js';
import { feedNamed, type Task } from './drops.js';
import type { Mended } from './mend.js';

/** The evidence as comment lines, which `patch` and `git apply` pass over, and then the diff. */
export function patchOf(task: Task, original: Pipeline, { changes, files, pipeline }: Mended): string {
  const lines = changes.flatMap(({ what, breaking, also = [], ...first }) =>
    [first, ...also].flatMap(({ path, evidence }) => [
      `${breaking ? 'BREAKING ' : ''}${path || '(record)'}: ${what}`,
      `    ${evidence}`,
    ]),
  );
  for (const feed of original.feeds.filter(({ name }) => !task.drops.some((drop) => drop.feed === name))) {
    for (const { path, what, breaking } of compareSchemas(
      writtenSchemaOf(feed),
      writtenSchemaOf(feedNamed(pipeline, feed.name)),
    ))
      lines.push(
        `${breaking ? 'BREAKING ' : ''}${path || '(record)'}: ${what} in the feed ${feed.name} too, which shares the converter`,
      );
  }
  const diffs = [...files].map(([path, { before, after }]) =>
    createTwoFilesPatch(`a/${shown(path)}`, `b/${shown(path)}`, before, after, undefined, undefined, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    }),
  );
  return [...lines.map((line) => `# ${printable(line)}\n`), ...diffs].join('');
}

/** A line for each thing that no edit takes, with the line of the config as it stands on disk. */
export function leftovers(
  task: Task,
  { after, files, ruledOut, pipeline }: Mended,
  written: boolean,
): string[] {
  const at = ({ file, node }: Site): string => {
    const edited = written ? undefined : files.get(file.path);
    const line = file.lineOf(node);
    return `${shown(file.path)}:${edited ? lineBefore(edited, line) : line}`;
  };
  const atSlot = ({ slot }: Sighting): string =>
    at(slot.node ? { file: slot.file, node: slot.node } : slot.owner);
  const times = (all: { where: string }[]): string =>
    `${counted(all.length, 'value')}, ${all.length > 1 ? 'the first ' : ''}at ${all[0]!.where}`;

  const faults = after.sightings.flatMap(
    (one) => one.faults?.map((fault) => ({ ...fault, where: one.where, one })) ?? [],
  );
  const unknown = after.sightings.flatMap((one) =>
    (one.unknown ?? []).map((keys) => ({
      path: keys.reduce<string>(extendPath, one.path!),
      where: one.where,
      one,
    })),
  );
  const lines = [
    ...[...groupBy(faults, ({ path, code }) => `${path}\n${code}`).values()].map((all) => {
      const [{ one, path, message }] = all as [(typeof all)[0]];
      const tried = ruledOut.some((change) => change.path === path)
        ? ' The edit that takes it would change a record that is clean now, or an example.'
        : '';
      return `${atSlot(one)}: ${path || '(record)'}: ${times(all)}. ${message}${tried}`;
    }),
    ...[...groupBy(unknown, ({ path }) => path)].map(
      ([path, all]) => `${atSlot(all[0]!.one)}: ${path}: ${times(all)}. It stays undeclared.`,
    ),
  ];
  for (const { definition, problems } of after.feeds) {
    for (const all of groupBy(problems, ({ issue }) => `${issue.path}\n${issue.code}`).values()) {
      const { path, message } = all[0]!.issue;
      lines.push(
        `${definition ? at(definition) : shown(task.path)}: ${path && `${path}: `}${times(all)}. ${message}`,
      );
    }
  }
  for (const feed of files.size > 0 ? pipeline.feeds : []) {
    for (const { name } of checkExamples(feed, task.readLookup))
      lines.push(
        `${shown(task.path)}: ${feed.name}, ${name}: it fails with the edits. \`oneshape check\` shows how.`,
      );
  }
  return lines.map(printable);
}

export function shown(path: string): string {
  return relative(process.cwd(), path).replaceAll('\\', '/');
}

/** The line that an edited one was, or that it follows. */
function lineBefore({ before, after }: { before: string; after: string }, line: number): number {
  let [old, now, replaced] = [0, 0, 0];
  for (const { added, removed, count } of diffLines(before, after)) {
    if (!removed && now + count >= line)
      return added ? Math.min(old - replaced + line - now, old) || 1 : old + line - now;
    replaced = removed ? count : 0;
    if (!added) old += count;
    if (!removed) now += count;
  }
  return old;
}
