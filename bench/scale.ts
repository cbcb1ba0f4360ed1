import { stackTrial } from './stack-trial.js';
import {
  compile,
  figure,
  inTurn,
  measure,
  median,
  megabytes,
  oneshapeRun,
  ORDERS_IN_100_MB,
  ordersFile,
  target,
} from './workshop.js';

type Cost = { seconds: number; peakMegabytes: number };

/** A short run swings the most, and would swing the ratio. So it is made three times, around the long one. */
const RUNS = [1, 10, 1, 1].map((times) => times * ORDERS_IN_100_MB);

function compare(name: string, costs: Cost[]): void {
  const large = costs[1]!;
  const smalls = costs.toSpliced(1, 1);
  const small = {
    seconds: median(smalls.map(({ seconds }) => seconds)),
    peakMegabytes: Math.max(...smalls.map(({ peakMegabytes }) => peakMegabytes)),
  };
  figure(
    name,
    [small, large]
      .map((cost) => `${cost.seconds.toFixed(1)} s and ${cost.peakMegabytes.toFixed(0)} MB`)
      .join(', then '),
  );
  target('  growth in time', large.seconds / small.seconds, '×', { most: 12 });
  target('  peak memory', Math.max(small.peakMegabytes, large.peakMegabytes), ' MB', { most: 256 });
}

/** From 100 MB to 1 GB of orders as one array on one line. */
export async function scale(): Promise<void> {
  const files = RUNS.map((count) => ordersFile(count, 'array'));
  figure('Drops', `${megabytes(files[0]!).toFixed(0)} MB, then ${megabytes(files[1]!).toFixed(0)} MB`);
  compare(
    'oneshape run',
    files.map((file) => measure(oneshapeRun(file))),
  );
  const trials = [];
  for (const [i, file] of files.entries()) trials.push(await stackTrial(file, RUNS[i]!, true));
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
