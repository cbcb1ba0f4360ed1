import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, statSync, writeSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { bin } from '../harness/cli.js';
import { generateOrders } from '../harness/orders.js';
import { root, writeProject } from '../harness/scratch.js';
import { NODE_BUNDLE } from '../infra/bundle.js';

const ROUNDS = 5;
/** About 100 MB of orders. */
export const ORDERS_IN_100_MB = 268_000;
export const HEAP_CAP = '--max-old-space-size=256';

const folder = writeProject();
process.on('SIGINT', () => process.exit(130));

export function scratchPath(name: string): string {
  return join(folder, name);
}

export function projectPath(path: string): string {
  return join(root, path);
}

/** Writes a scratch file, unless it is there already. */
export function writePieces(name: string, pieces: Iterable<string>): string {
  const path = scratchPath(name);
  if (existsSync(path)) return path;
  const descriptor = openSync(path, 'w');
  let pending = '';
  for (const piece of pieces) {
    if ((pending += piece).length < 1e6) continue;
    writeSync(descriptor, pending);
    pending = '';
  }
  writeSync(descriptor, pending);
  closeSync(descriptor);
  return path;
}

export function* joined(
  before: string,
  items: Iterable<string>,
  between: string,
  after: string,
): Generator<string> {
  let separator = before;
  for (const item of items) {
    yield separator + item;
    separator = between;
  }
  yield after;
}

export function ordersFile(count: number, layout: 'lines' | 'array', broken = false): string {
  const orders = generateOrders(count, broken);
  return writePieces(
    `orders-${count}-${layout}-${broken}`,
    layout === 'lines' ? joined('', orders, '\n', '\n') : joined('[', orders, ',', ']'),
  );
}

export function megabytes(path: string): number {
  return statSync(path).size / 1e6;
}

/** A TypeScript program as one file that plain Node runs, so that no loader is timed with it. */
export function compile(source: string): string {
  const outfile = scratchPath(`${source.replaceAll('/', '-')}.mjs`);
  if (!existsSync(outfile))
    buildSync({
      ...NODE_BUNDLE,
      minify: false,
      entryPoints: [projectPath(source)],
      outfile,
      external: ['iconv-lite'],
    });
  return outfile;
}

/** A config of one feed, with these options. */
export function feedFile(options: string): string {
  const source = `import { c, defineFeed } from 'oneshape'; export default defineFeed({ name: 'a', ${options} });`;
  return writePieces(`${createHash('sha256').update(source).digest('hex')}.ts`, [source]);
}

export function oneshapeRun(file: string, config = projectPath('bench/orders-feed.ts')): string[] {
  return [bin, 'run', file, '--config', config];
}

export interface Measure {
  seconds: number;
  /** Of all its threads. */
  cpuSeconds: number;
  peakMegabytes: number;
  stderr: string;
}

/** Times one whole Node process, which must end with `status`. */
export function measure(args: string[], { output = devNull, status = 0, env = process.env } = {}): Measure {
  const preload = ['--import', compile('bench/report-memory.ts')];
  const descriptor = openSync(output, 'w');
  const start = performance.now();
  const child = spawnSync(process.execPath, [...preload, ...args], {
    stdio: ['ignore', descriptor, 'pipe'],
    encoding: 'utf8',
    env,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(descriptor);
  assert.equal(child.status, status, child.stderr);
  const [, cpu, peak] = /cpu (\S+) peak (\S+)\n$/.exec(child.stderr)!;
  return { seconds, cpuSeconds: Number(cpu), peakMegabytes: Number(peak), stderr: child.stderr };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** The median of each trial, run in turn so that a change in the machine's mood hits them alike. */
export function inTurn(trials: (() => number)[], rounds = ROUNDS): number[] {
  const results = Array.from({ length: rounds }, () => trials.map((trial) => trial()));
  return trials.map((_, i) => median(results.map((round) => round[i]!)));
}

export function hashOf(path: string): string {
  return createHash('sha256').update(readFileSync(path)).digest('hex');
}

export function figure(name: string, value: string): void {
  console.log(`  ${name.padEnd(58)} ${value}`);
}

/** Prints a figure beside its target. A miss fails the benchmark. */
export function target(
  name: string,
  value: number,
  unit: string,
  bound: { least: number } | { most: number },
): void {
  const met = 'least' in bound ? value >= bound.least : value <= bound.most;
  if (!met) process.exitCode = 1;
  const wanted = 'least' in bound ? `at least ${bound.least}` : `at most ${bound.most}`;
  figure(name, `${value.toFixed(value < 20 ? 2 : 0)}${unit}  (${wanted}: ${met ? 'met' : 'MISSED'})`);
}
