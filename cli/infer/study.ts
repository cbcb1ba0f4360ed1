import type { Feed } from '../../shared/feed/feed.js';
import { syntaxOf } from '../../shared/feed/syntax-options.js';
import { c, defineFeed } from '../../shared/index.js';
import { quote } from '../../shared/json/raw.js';
import { counted } from '../terminal.js';
import { pathText } from './reading/beside.js';
import { findNotation, PLAIN, type Notation } from './reading/find-notation.js';
import { findRecords, layoutAt, type Layout } from './reading/find-records.js';
import { openingOf, ownOutput } from './reading/openings.js';
import { readSamples, type Reading } from './reading/read-samples.js';
import { headsOf, type Sample } from './reading/samples.js';

/** How some samples are written, where their records are, and what those are like. */
export interface Study extends Reading {
  /** Those that are of the kind that the feed is for. */
  samples: Sample[];
  notation: Notation;
  layout: Layout;
}

export async function study(
  given: Sample[],
  records: string | undefined,
  warn: (line: string) => void,
): Promise<Study> {
  const heads = await headsOf(given);
  const texts = heads.map(({ text }) => text);
  let notation = findNotation(texts, PLAIN);
  const openings = heads.map((head) => ({ ...openingOf(head, notation), sample: head.sample }));

  const own = openings.filter(ownOutput);
  const wanted = own.length < openings.length ? openings.filter((one) => !own.includes(one)) : openings;
  for (const opening of own) {
    const outcome = wanted.includes(opening) ? 'Give the drops themselves.' : 'It is left out.';
    warn(`${opening.name} is unlike a drop: it holds ${ownOutput(opening)} that oneshape wrote. ${outcome}`);
  }
  const samples = given.filter(
    (sample) => wanted.some((one) => one.sample === sample) || !own.some((one) => one.sample === sample),
  );

  const layout =
    records === undefined
      ? findRecords(wanted, syntaxOf('', notation))
      : layoutAt(records, wanted, syntaxOf('', notation));
  warnOfKinds(layout, warn);
  let reading = await readSamples(samples, readerFor(notation, layout));
  // The heads may not have shown all that the writer does, and inside an envelope each record counts alone.
  while (reading.unreadable > 0) {
    const { records: path } = readerFor(notation, layout).reader;
    const inHeads = typeof path === 'object' ? findNotation(texts, notation, path) : notation;
    const next = findNotation(reading.excerpts, inHeads, 'values', ['leading-zeros']);
    if (JSON.stringify(next) === JSON.stringify(notation)) break;
    reading = await readSamples(samples, readerFor((notation = next), layout));
  }

  const { seen, unreadable, firstProblem } = reading;
  if (seen === 0)
    throw new Error(
      `The samples hold no record to infer from. ${firstProblem ?? 'Give files that are not empty.'}`,
    );
  if (firstProblem) warn(`Left out ${counted(unreadable, 'unreadable record')}, such as ${firstProblem}`);
  return { ...reading, samples, notation, layout };
}

/** A feed that only reads. Its `skip` makes the reader keep the envelopes. */
function readerFor(notation: Notation, { records, columns, empty }: Layout): Feed {
  return defineFeed({
    ...notation,
    name: 'samples',
    record: c.json(),
    records,
    empty,
    columns: typeof columns === 'object' ? c.source.envelope(pathText(columns)) : columns,
    skip: () => false,
  });
}

function warnOfKinds(
  { records, bolder, strangers = [], unlike }: Layout,
  warn: (line: string) => void,
): void {
  const remedy = 'Give each kind a folder and a feed of its own.';
  if (unlike) {
    warn(
      `The samples are of unlike kinds: ${unlike[0]} is an envelope with records at ${quote(bolder!)}, and ${unlike[1]} is not. So each top-level value is one record. ${remedy}`,
    );
  }
  if (strangers.length > 0) {
    const more = strangers.length > 3 ? ` and ${strangers.length - 3} more` : '';
    warn(
      `The samples are of unlike kinds: there are no records at ${quote(records!)} in ${strangers.slice(0, 3).join(', ')}${more}, which the feed will reject. ${remedy}`,
    );
  }
}
