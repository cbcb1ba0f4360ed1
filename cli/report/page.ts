import { pretty } from '../pretty.js';
import { counted, grouped } from '../terminal.js';
import { showCause } from './causes.js';
import type { Findings } from './findings.js';
import { clip, markup, Room, type Content, type Html } from './html.js';
import { fieldsOf, showField } from './spellings.js';
import { STYLE } from './style.js';

/** For the rows of all feeds together. With all that stands around them, the page stays under 2 MB. */
const ROW_BYTES = 1_400_000;
const MOST_FEEDS = 100;
const OPEN_CAUSES = 3;
const SAMPLE_LENGTH = 2500;

/** The whole report: one file that has no script and asks for nothing. `scope` says which drops it covers. */
export function pageOf(all: Findings[], scope: string): string {
  const feeds = all.toSorted((a, b) => b.totals.rejected - a.totals.rejected).slice(0, MOST_FEEDS);
  const title =
    feeds.length === 1 && feeds[0]!.name !== null ? `Data report: ${feeds[0]!.name}` : 'Data report';
  return markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,"><title>${title}</title><style>${STYLE}</style></head>
    <body><main><h1>${title}</h1>
    <p class="note">${clip(scope, 1200)} A clean record was taken. A rejected one was not, for the reasons below.</p>
    ${feeds.length !== 1 && showTotals(all)}
    ${feeds.map((findings) => showFeed(findings, ROW_BYTES / feeds.length, feeds.length > 1))}
    ${more(all.length - feeds.length, 'feed')}
    </main></body></html>
  `.markup;
}

function showFeed(findings: Findings, bytes: number, isOneOfSeveral: boolean): Html {
  const room = (share: number): Room => new Room(share * bytes);
  const heading = findings.name === null ? 'Files that no feed takes' : `Feed: ${findings.name}`;
  return markup`<h2${!isOneOfSeveral && markup` hidden`}>${heading}</h2>${showTotals([findings])}
    ${showRejects(findings, room(0.55))}${showFields(findings, room(0.2))}${showUndeclared(findings, room(0.08))}
    ${showSamples(findings, room(0.09))}${showFiles(findings, room(0.08))}`;
}

function showTotals(all: Findings[]): Html {
  const sum = (count: (findings: Findings) => number): number =>
    all.reduce((total, one) => total + count(one), 0);
  const figure = (name: string, count: number, style = ''): Html =>
    markup`<div><dt>${name}</dt><dd class="${count > 0 && style}">${grouped(count)}</dd></div>`;
  const skipped = sum(({ tally }) => tally.skipped ?? 0);
  return markup`<dl class="totals">${[
    figure(
      'Files',
      sum(({ totals }) => totals.drops),
    ),
    figure(
      'Records read',
      sum(({ totals }) => totals.read),
    ),
    figure(
      'Clean',
      sum(({ totals }) => totals.clean),
      'good',
    ),
    figure(
      'Rejected',
      sum(({ totals }) => totals.rejected),
      'bad',
    ),
    skipped > 0 && figure('Skipped', skipped),
  ]}</dl>`;
}

function section(title: string, note: string, content: Content): Html {
  return markup`<section><h3>${title}</h3><p class="note">${note}</p>${content}</section>`;
}

function more(count: number, noun: string): Content {
  return count > 0 && markup`<p class="note">And ${counted(count, `more ${noun}`)}.</p>`;
}

function showRejects({ causes, issueCount, withheld = '' }: Findings, room: Room): Content {
  if (issueCount === 0) return undefined;
  const sorted = [...causes.values()].sort((a, b) => b.count - a.count);
  const { shown } = room.fill(sorted.slice(0, 100), (cause) =>
    showCause(cause, sorted.indexOf(cause) < OPEN_CAUSES),
  );
  const rest = sorted.slice(0, shown.length).reduce((left, { count }) => left - count, issueCount);
  return section(
    'Rejects, by cause',
    `One record can have several causes. Open a cause for its first examples. ${withheld}`,
    [shown, rest > 0 && markup`<p class="note">And ${counted(rest, 'time')} for other causes.</p>`],
  );
}

function showFields(findings: Findings, room: Room): Content {
  const fields = fieldsOf(findings);
  if (fields.length === 0) return undefined;
  const { shown, left } = room.fill(fields, showField);
  const which = findings.fields ? 'each field' : 'each field that needed converting';
  return section(
    'How the values arrived',
    `The spellings of ${which}, in the clean records. All were taken. A value that differed in two ways counts in both.`,
    [markup`<table class="fields"><tbody>${shown}</tbody></table>`, more(left, 'field')],
  );
}

function figureTable(
  headings: string[],
  rows: (readonly [string, ...number[]])[],
  room: Room,
  noun: string,
  total = rows.length,
): Content {
  const { shown } = room.fill(
    rows,
    ([name, ...counts]) =>
      markup`<tr><th scope="row"><code>${clip(name, 300)}</code></th>${counts.map((count) => markup`<td>${grouped(count)}</td>`)}</tr>`,
  );
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  return [
    markup`<table class="figures"><thead><tr>${head}</tr></thead><tbody>${shown}</tbody></table>`,
    more(total - shown.length, noun),
  ];
}

function showUndeclared({ tally }: Findings, room: Room): Content {
  const rows = Object.entries(tally.unknownFields).sort(([, a], [, b]) => b - a);
  return (
    rows.length > 0 &&
    section(
      'Undeclared fields',
      'These arrived in clean records, and were left out of them.',
      figureTable(['Field', 'Values'], rows, room, 'field'),
    )
  );
}

function showSamples({ samples, withheld = '' }: Findings, room: Room): Content {
  const side = (caption: string, text: string): Html =>
    markup`<figure><figcaption>${caption}</figcaption><pre>${clip(text, SAMPLE_LENGTH)}</pre></figure>`;
  const { shown } = room.fill(
    samples,
    ({ raw, clean }) =>
      markup`<div class="pair">${raw !== undefined && side('Raw', raw)}${side('Clean', pretty(clean))}</div>`,
  );
  return (
    shown.length > 0 &&
    section('The first records', withheld || 'As they arrived, and as they were passed on.', shown)
  );
}

function showFiles({ files, totals }: Findings, room: Room): Content {
  const rows = files.map(({ source, read, clean, rejected }) => [source, read, clean, rejected] as const);
  return section(
    'Files',
    'Those with the most rejects come first.',
    figureTable(['File', 'Read', 'Clean', 'Rejected'], rows, room, 'file', totals.drops),
  );
}
