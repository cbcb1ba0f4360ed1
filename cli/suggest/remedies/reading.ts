import { parseText } from '../../../shared/json/parser.js';
import { ParseFailure } from '../../../shared/json/syntax.js';
import { besideOf } from '../../infer/reading/beside.js';
import { findDialects } from '../../infer/reading/find-dialects.js';
import { findNotation, PLAIN, type Notation } from '../../infer/reading/find-notation.js';
import { isFailure } from '../../infer/reading/find-records.js';
import { headsOf } from '../../infer/reading/samples.js';
import { options } from '../../infer/shape/plan.js';
import { counted } from '../../terminal.js';
import type { FeedFindings, Problem } from '../diagnose.js';
import type { Change, Remedies } from './change.js';

/** For what a feed cannot read, or reads as something else: its own options. */
export async function feedOptions({
  feed,
  definition,
  drops,
  problems,
  rejectedValues,
}: FeedFindings): Promise<Remedies[]> {
  if (!definition) return [];
  const {
    syntax,
    dialects = [],
    tolerate = [],
    empty,
  } = definition.args[0] as Partial<Notation> & { empty?: string };
  const change = (name: string, value: string | string[], evidence: string, mustHelp = true): Change => ({
    file: definition.file,
    path: `(feed ${feed.name})`,
    what: `has ${name}: ${[value].flat().join(', ')}`,
    evidence,
    breaking: false,
    mustHelp,
    edits: (editor) => editor.setOptions(definition, 0, options({ [name]: value })),
  });
  const evidenceOf = (all: Problem[]): string =>
    `${counted(all.length, 'reject')}, such as ${all[0]!.where}. ${all[0]!.issue.message}`;

  const remedies = findDialects(rejectedValues.map(({ value }) => value))
    .filter((name) => rejectedValues.length > 0 && !dialects.includes(name))
    .map((name) => {
      const { where } =
        rejectedValues.find(({ value }) => findDialects([value]).includes(name)) ?? rejectedValues[0]!;
      return [change('dialects', [name], `Rejected records are written in it, such as ${where}.`)];
    });

  const damaged = problems.filter(
    ({ issue, text }) => text && (issue.code === 'syntax' || issue.code === 'ambiguous'),
  );
  if (damaged.length > 0) {
    const start = { ...PLAIN, syntax, dialects, tolerate };
    const inHeads = findNotation(
      (await headsOf(drops)).map(({ text }) => text),
      start,
      feed.reader.records,
    );
    const found = findNotation(
      damaged.map(({ text }) => text!),
      inHeads,
      'values',
      ['leading-zeros'],
    );
    for (const name of ['dialects', 'tolerate'] as const) {
      const added = found[name].slice(start[name].length);
      if (added.length > 0) remedies.unshift([change(name, added, evidenceOf(damaged), false)]);
    }
  }

  // A reply that reports a failure lacks the path too, and must stay a reject.
  const { records } = feed.reader;
  const way =
    typeof records === 'object' ? records.steps.flatMap((step) => (step.kind === 'key' ? step.key : [])) : [];
  const lacking = problems.filter(({ issue }) => issue.code === 'envelope');
  const isEmptyPage = ({ issue, text }: Problem): boolean => {
    const value = parseText(String(text), feed.reader.syntax);
    if (value instanceof ParseFailure || isFailure(value) || !issue.message.includes("empty: 'accept'"))
      return false;
    return besideOf(value, way, feed.rules).every(({ sense }) => sense === 'paging' || sense === 'reply');
  };
  if (empty === undefined && lacking.length > 0 && lacking.every(isEmptyPage))
    remedies.push([change('empty', 'accept', evidenceOf(lacking), false)]);
  return remedies;
}
