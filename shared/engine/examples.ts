import { messageOf } from '../errors.js';
import type { FeedExample } from '../feed/definition.js';
import type { Feed } from '../feed/feed.js';
import { ExactNumber } from '../json/exact-number.js';
import { isRecord, parseExactJson } from '../json/js-values.js';
import { writeJson } from '../json/writer.js';
import { frameText, refusalFor } from '../reader/read-drop.js';
import { Conversion } from './conversion.js';
import { parseLookupTable } from './lookup-table.js';
import { rejectDrop, type Reject } from './reject.js';

/** An example that does not hold. Both texts have a line a record or reject, alike where they agree. */
export interface ExampleFailure {
  name: string;
  expected: string;
  actual: string;
}

type ReadLookup = (file: string) => Uint8Array;
type ExpectedReject = NonNullable<FeedExample['rejects']>[number];

export function checkExamples(feed: Feed, readLookup: ReadLookup): ExampleFailure[] {
  return feed.examples.flatMap((example, i) => {
    const { clean = [], rejects = [] } = example;
    const expected = [
      ...clean.map(writeJson),
      ...rejects.map((reject) => `reject ${JSON.stringify(reject)}`),
    ];
    let actual: string[];
    try {
      const result = runExample(feed, example, readLookup);
      actual = [
        ...result.clean.map((json, at) => (agrees(clean[at], parseExactJson(json)) ? expected[at]! : json)),
        ...result.rejects.map((reject, at) => describeReject(reject, rejects[at])),
      ];
    } catch (error) {
      actual = [messageOf(error)];
    }
    const failure = {
      name: example.name ?? `example ${i + 1}`,
      expected: expected.join('\n'),
      actual: actual.join('\n'),
    };
    return failure.expected === failure.actual ? [] : [failure];
  });
}

/** What a feed really makes of an example's drop. */
export function runExample(
  feed: Feed,
  example: FeedExample,
  readLookup: ReadLookup,
): { clean: string[]; rejects: Reject[] } {
  const { key = `${feed.name}/example.json`, lookups: inline = {} } = example;
  const lookups = new Map(
    feed.lookups.map((file) => [
      file,
      parseLookupTable(file, Object.hasOwn(inline, file) ? Buffer.from(inline[file]!) : readLookup(file)),
    ]),
  );
  const frames = frameText(Buffer.from(example.drop), feed.reader);
  const refusal = refusalFor(frames, feed.reader);
  if (refusal) return { clean: [], rejects: [rejectDrop(key, refusal.issue)] };
  const conversion = new Conversion(feed, { source: key, key, lookups });
  const outcomes = frames.flatMap((frame) => conversion.convert(frame) ?? []);
  return {
    clean: outcomes.flatMap((outcome) => (outcome.ok ? outcome.json : [])),
    rejects: outcomes.flatMap((outcome) => (outcome.ok ? [] : outcome.reject)),
  };
}

function describeReject({ index, line, issues }: Reject, expected: ExpectedReject | undefined): string {
  const { path, code, message } = issues[0]!;
  const facts = { index, line, path, code };
  const holds =
    expected &&
    Object.entries(expected).every(
      ([name, value]) => value === undefined || facts[name as keyof ExpectedReject] === value,
    );
  return holds ? `reject ${JSON.stringify(expected)}` : `reject ${JSON.stringify(facts)} ${message}`;
}

/** Key order aside. An expected `ExactNumber` pins the digits; a plain number, only the value. */
function agrees(expected: unknown, actual: unknown): boolean {
  if (expected instanceof ExactNumber) return typeof actual !== 'string' && expected.text === String(actual);
  if (Array.isArray(expected))
    return (
      Array.isArray(actual) &&
      expected.length === actual.length &&
      expected.every((item, i) => agrees(item, actual[i]))
    );
  if (!isRecord(expected)) return expected === (actual instanceof ExactNumber ? Number(actual) : actual);
  const members = Object.entries(expected).filter(([, value]) => value !== undefined);
  return (
    isRecord(actual) &&
    members.length === Object.keys(actual).length &&
    members.every(([key, value]) => Object.hasOwn(actual, key) && agrees(value, actual[key]))
  );
}
