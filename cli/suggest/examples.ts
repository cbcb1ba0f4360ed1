import { runExample } from '../../shared/engine/examples.js';
import { isRecord, parseExactJson } from '../../shared/json/js-values.js';
import { ExactNumber } from '../../shared/json/exact-number.js';
import { propertyName } from '../infer/print.js';
import type { Argument } from '../infer/shape/plan.js';
import type { Editing } from './config/apply.js';
import { propertyOf, valueOf, type SourceFile, type Syntax } from './config/source-file.js';
import type { Traced } from './config/trace.js';
import type { Task } from './drops.js';

/** A new field is in every clean record, and so in those that the examples expect. These edits add it there. */
export function exampleEdits(task: Task, { pipeline, definitions }: Traced): Editing[] {
  const edits = new Map<Syntax, Editing>();

  function complete(
    file: SourceFile,
    node: Syntax | null | undefined,
    expected: unknown,
    actual: unknown,
  ): void {
    const literal = file.literalOf(node);
    if (Array.isArray(expected) && Array.isArray(actual) && literal?.elements?.length === actual.length)
      expected.forEach((item, i) => complete(file, literal.elements![i], item, actual[i]));
    if (!isRecord(expected) || !isRecord(actual) || !literal?.properties) return;
    for (const key of Object.keys(expected))
      complete(file, valueOf(propertyOf(literal, key)), expected[key], actual[key]);
    const added = Object.keys(actual).filter((key) => !Object.hasOwn(expected, key));
    if (added.length === 0) return;
    edits.set(literal, {
      file,
      edits: (editor) =>
        editor.insertInto(
          literal,
          added.map((key) => `${propertyName(key)}: ${editor.code(argumentOf(actual[key]))}`),
        ),
    });
  }

  for (const feed of pipeline.feeds) {
    const definition = definitions.get(feed.name);
    if (!definition) continue;
    const { file, node } = definition;
    const examples = file.literalOf(
      valueOf(propertyOf(file.literalOf(node.arguments![0]), 'examples')),
    )?.elements;
    if (examples?.length !== feed.examples.length) continue;
    feed.examples.forEach((example, i) => {
      const actual = runExample(feed, example, task.readLookup).clean.map(parseExactJson);
      complete(file, valueOf(propertyOf(file.literalOf(examples[i]), 'clean')), example.clean, actual);
    });
  }
  return [...edits.values()];
}

function argumentOf(value: unknown): Argument {
  if (Array.isArray(value)) return value.map(argumentOf);
  if (value instanceof ExactNumber) return Number(value);
  return isRecord(value)
    ? new Map(Object.entries(value).map(([key, member]) => [key, argumentOf(member)]))
    : (value as Argument);
}
