import { stackTrial } from './stack-trial.js';
import {
  compile,
  figure,
  inTurn,
  measure,
  megabytes,
  oneshapeRun,
  ORDERS_IN_100_MB,
  ordersFile,
  target,
} from './workshop.js';

type Cost = { seconds: number; peakMegabytes: number };

const COUNTS = [ORDERS_IN_100_MB, 10 * ORDERS_IN_100_MB];

function compare(name: string, [small, large]: Cost[]): void {
  figure(
    name,
    [small!, large!]
      .map((cost) => `${cost.seconds.toFixed(1)} s and ${cost.peakMegabytes.toFixed(0)} MB`)
      .join(', then '),
  );
  target('  growth in time', large!.seconds / small!.seconds, '×', { most: 12 });
  target('  peak memory', Math.max(small!.peakMegabytes, large!.peakMegabytes), ' MB', { most: 256 });
}

/** From 100 MB to 1 GB of orders as one array on one line. */
export async function scale(): Promise<void> {
  const files = COUNTS.map((count) => ordersFile(count, 'array'));
  figure('Drops', files.map((file) => `${megabytes(file).toFixed(0)} MB`).join(', then '));
  compare(
    'oneshape run',
    files.map((file) => measure(oneshapeRun(file))),
  );
  const trials = [];
  for (const [i, file] of files.entries()) trials.push(await stackTrial(file, COUNTS[i]!, true));
  compare(
    'intake',
    trials.map(({ intake }) => intake),
  );
  figure(
    '  pace, with the emulator on both sides',
    `${(megabytes(files[1]!) / trials[1]!.intake.seconds).toFixed(0)} MB/s`,
  );
  compare(
    'normalize, packed',
    trials.map(({ normalize }) => normalize),
  );
}

export function framing(): void {
  for (const layout of ['lines', 'array'] as const) {
    const file = ordersFile(4 * ORDERS_IN_100_MB, layout);
    const [seconds] = inTurn([() => measure([compile('bench/framing-only.ts'), file]).seconds], 3);
    target(
      `Cutting ${megabytes(file).toFixed(0)} MB of orders (${layout}) into parts`,
      megabytes(file) / seconds!,
      ' MB/s',
      { least: 100 },
    );
  }
}
