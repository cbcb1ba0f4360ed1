import type { DropReceipt } from '../../../functions/state/receipts.js';
import { printable } from '../../terminal.js';
import type { KnownDepth, OwnDepths } from '../queues.js';
import { redriveFailureText } from '../redrive.js';
import { dropsSection } from './drops-table.js';
import { section, toSeconds, type Row } from './table.js';

export type QueueStatus = KnownDepth & {
  /** SQS's reason, if the queue has dead letters and their latest redrive failed. */
  redriveFailure?: string;
};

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
  queues: OwnDepths<QueueStatus> & { subscriptions: Record<string, KnownDepth> };
  /** The fields in the recent drops that their feeds do not declare. */
  drift: { feed: string; path: string; count: number }[];
  configDeployed: boolean | null;
}

export function describeStatus(status: Status, configFile: string): string {
  const { recent, unfinished, drift, queues } = status;
  const depths: [string, QueueStatus][] = [
    ['intake', queues.intake],
    ['parts', queues.parts],
    ...Object.entries(queues.subscriptions).map(([name, depth]): [string, KnownDepth] => [
      `subscription ${name}`,
      depth,
    ]),
  ];
  const stale = status.configDeployed === false ? ` (${configFile} is not the deployed config)` : '';
  return [
    printable(status.pipeline + stale),
    dropsSection(
      'Recent drops',
      'finished',
      recent.map((receipt) => ({ time: receipt.finishedAt, source: receipt.source, receipt })),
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
      depths.map(([name, depth]) => [name, ...countsOf(depth)]),
    ),
    ...depths.flatMap(([name, { unknown }]) =>
      unknown === undefined ? [] : printable(`Could not read the queue of ${name}: ${unknown}`),
    ),
    ...depths.flatMap(([name, { redriveFailure }]) =>
      redriveFailure === undefined ? [] : printable(redriveFailureText(name, redriveFailure)),
    ),
    section(
      'Undeclared fields in recent drops',
      ['feed', 'count', 'field'],
      drift.map(({ feed, count, path }) => [feed, count, path]),
    ),
  ].join('\n\n');
}

function countsOf({ waiting, inFlight, deadLetters, unknown }: KnownDepth): Row {
  return [waiting, inFlight, deadLetters].map(
    (count) => count ?? (unknown === undefined ? 'no queue' : 'unknown'),
  );
}
