import type { DropReceipt } from '../../functions/state/receipts.js';
import { printable } from '../terminal.js';
import type { OwnDepths, QueueDepth } from './queues.js';

/** What `status --json` prints. */
export interface Status {
  pipeline: string;
  /** Newest first. */
  recent: DropReceipt[];
  unfinished: {
    source: string;
    feed: string | null;
    partCount: number;
    partsDone: number;
    lastProgressAt: string;
    stuck: boolean;
  }[];
  queues: OwnDepths & { subscriptions: Record<string, QueueDepth> };
  /** The fields in the recent drops that their feeds do not declare. */
  drift: { feed: string; path: string; count: number }[];
  configDeployed: boolean | null;
}

type Row = (string | number)[];

export function describeStatus(status: Status, configFile: string): string {
  const { recent, unfinished, drift, queues } = status;
  const depths: [string, QueueDepth][] = [
    ['intake', queues.intake],
    ['parts', queues.parts],
    ...Object.entries(queues.subscriptions).map(([name, depth]): [string, QueueDepth] => [
      `subscription ${name}`,
      depth,
    ]),
  ];
  const stale = status.configDeployed === false ? ` (${configFile} is not the deployed config)` : '';
  return [
    printable(status.pipeline + stale),
    section(
      'Recent drops',
      ['finished', 'status', 'clean', 'rejected', 'source'],
      recent.map((drop) => [toSeconds(drop.finishedAt), drop.status, drop.clean, drop.rejected, drop.source]),
    ),
    section(
      'Unfinished drops',
      ['last progress', 'state', 'parts done', 'source'],
      unfinished.map((drop) => [
        toSeconds(drop.lastProgressAt),
        drop.stuck ? 'stuck' : 'in flight',
        `${drop.partsDone} of ${drop.partCount}`,
        drop.source,
      ]),
    ),
    section(
      'Queues',
      ['queue', 'waiting', 'in flight', 'dead letters'],
      depths.map(([name, depth]) => [name, depth.waiting, depth.inFlight, depth.deadLetters ?? 'no queue']),
    ),
    section(
      'Undeclared fields in recent drops',
      ['feed', 'count', 'field'],
      drift.map(({ feed, count, path }) => [feed, count, path]),
    ),
  ].join('\n\n');
}

function toSeconds(time: string): string {
  return time.replace(/\.\d+/, '');
}

function section(title: string, heading: string[], rows: Row[]): string {
  if (rows.length === 0) return `${title}: none`;
  const cells = [heading, ...rows].map((row) => row.map((cell) => printable(cell.toLocaleString('en-US'))));
  const widths = heading.map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]!.length), 0),
  );
  const align = (cell: string, column: number): string =>
    rows.some((row) => typeof row[column] === 'number')
      ? cell.padStart(widths[column]!)
      : cell.padEnd(widths[column]!);
  return [title, ...cells.map((row) => `  ${row.map(align).join('  ')}`.trimEnd())].join('\n');
}
