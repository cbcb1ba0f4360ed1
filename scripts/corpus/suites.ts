import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { c, defineFeed } from 'oneshape';
import { convertDrop } from '../../harness/convert-drop.js';

/** Invalid as one document, but valid as a sequence of values. */
const SEQUENCES = [
  'n_single_space',
  'n_structure_no_data',
  'n_structure_UTF8_BOM_no_data',
  'n_structure_double_array',
  'n_structure_object_with_trailing_garbage',
];

interface Verdict {
  name: string;
  accept: boolean;
  /** Whether it has a `syntax` or `encoding` issue. */
  malformed: boolean;
  rejected: boolean;
  read: number;
}

async function judge(file: string, syntax: 'strict' | 'json5'): Promise<Verdict[]> {
  const feed = defineFeed({ name: 'suite', record: c.json(), syntax, records: '$' });
  const verdicts: Verdict[] = [];
  for (const line of readFileSync(file, 'utf8').trim().split('\n')) {
    const { name, expect, base64 } = JSON.parse(line) as { name: string; expect: string; base64: string };
    const { lines, rejects, frames } = await convertDrop(feed, Buffer.from(base64, 'base64'));
    for (const json of lines) JSON.parse(json);
    const malformed = rejects.some(({ issues }) =>
      issues.some(({ code }) => code === 'syntax' || code === 'encoding'),
    );
    verdicts.push({
      name: name.replace(/\.json$/, ''),
      accept: expect === 'accept',
      malformed,
      rejected: rejects.length > 0,
      read: frames.length,
    });
  }
  assert.deepEqual(
    verdicts.filter(({ accept, malformed }) => accept && malformed),
    [],
  );
  return verdicts;
}

function count(verdicts: Verdict[]): string {
  const accepted = verdicts.filter(({ accept }) => accept).length;
  const rejected = verdicts.filter(({ accept, rejected }) => !accept && rejected).length;
  return `${accepted} valid cases read, ${rejected} of ${verdicts.length - accepted} invalid ones rejected`;
}

export async function checkJsonSuite(folder: string): Promise<string> {
  const verdicts = await judge(join(folder, 'jsontestsuite.ndjson'), 'strict');
  const passed = verdicts.filter(({ accept, rejected }) => !accept && !rejected).map(({ name }) => name);
  assert.deepEqual(passed.sort(), SEQUENCES.toSorted());
  return `JSONTestSuite: ${count(verdicts)}; the rest are valid sequences`;
}

export async function checkJson5Suite(folder: string): Promise<string> {
  const verdicts = await judge(join(folder, 'json5-tests.ndjson'), 'json5');
  assert.deepEqual(
    verdicts.filter(({ accept, rejected, read }) => !accept && !rejected && read > 0),
    [],
  );
  return `json5-tests: ${count(verdicts)}; the rest hold no value`;
}
