import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import { drawChart, type Bar } from './chart.js';
import {
  compile,
  figure,
  hashOf,
  inTurn,
  measure,
  megabytes,
  oneshapeRun,
  ordersFile,
  projectPath,
  scratchPath,
  target,
  writePieces,
} from './workshop.js';

const ORDERS = 200_000;
const POLICY_REPEATS = 20;
const ZOD = 'bench/peers/main.ts';

interface Peer {
  label: string;
  /** Its source file, and then its arguments but for the drop. */
  args: [string, ...string[]];
  /** The target for our throughput over this peer's. */
  least?: number;
}

/** Ours against peers on one file. All outputs must be the same, byte for byte. */
function race(name: string, file: string, peers: Peer[], config?: string): Bar[] {
  const programs = [
    oneshapeRun(file, config),
    ...peers.map(({ args: [source, ...args] }) => [compile(source), ...args, file]),
  ];
  const outputs = programs.map((_, i) => scratchPath(`output-${i}`));
  const [ours, ...others] = inTurn(
    programs.map((args, i) => () => measure(args, { output: outputs[i] }).seconds),
  ) as [number, ...number[]];
  assert.equal(new Set(outputs.map(hashOf)).size, 1, `${name}: the outputs differ`);
  const size = megabytes(file);
  figure(`${name}, ${size.toFixed(0)} MB`, `oneshape ${ours.toFixed(2)} s`);
  const bars = [{ group: name, label: 'oneshape run', value: size / ours, ours: true }];
  peers.forEach(({ label, least }, i) => {
    const theirs = others[i]!;
    const line = `  throughput over ${label}, ${theirs.toFixed(2)} s`;
    if (least) target(line, theirs / ours, '×', { least });
    else figure(line, `${(theirs / ours).toFixed(2)}×`);
    bars.push({ group: name, label, value: size / theirs, ours: false });
  });
  return bars;
}

/** It is no dependency, so it races only where it is installed. */
function duckDb(): Peer[] {
  const name = '@duckdb/node-api';
  try {
    const library = createRequire(import.meta.url).resolve(name);
    return [{ label: 'DuckDB, one thread', args: ['bench/peers/duckdb.ts', library] }];
  } catch {
    figure('DuckDB', `not measured. To race it: npm install --no-save ${name}`);
    return [];
  }
}

export function throughput(options: { policies?: string; chart?: string }): void {
  const bars = [
    ...race('Orders as NDJSON', ordersFile(ORDERS, 'lines'), [
      { label: 'JSON.parse + compiled zod', args: [ZOD, 'lines', 'orders'], least: 1.4 },
      ...duckDb(),
    ]),
    ...race('Orders as one array', ordersFile(ORDERS, 'array'), [
      { label: 'stream-json + zod', args: [ZOD, 'array', 'orders'], least: 4 },
      { label: 'tuned stream-json + zod', args: [ZOD, 'tuned-array', 'orders'] },
    ]),
  ];
  if (options.policies) {
    const text = gunzipSync(readFileSync(options.policies)).toString();
    const file = writePieces('policies', Array<string>(POLICY_REPEATS).fill(text));
    const config = projectPath('examples/iam-policies.ts');
    const peer: Peer = { label: 'JSON.parse + compiled zod', args: [ZOD, 'lines', 'policies'] };
    bars.push(...race('IAM policies as NDJSON', file, [peer], config));
  }
  if (options.chart)
    writeFileSync(
      options.chart,
      drawChart(`MB a second on Node ${process.versions.node.split('.')[0]}, whole process`, bars),
    );
}

export function rejects(): void {
  const keep = ['--rejects', scratchPath('rejects')];
  const [clean, rejected] = inTurn(
    [false, true].map(
      (broken) => () =>
        measure([...oneshapeRun(ordersFile(ORDERS, 'lines', broken)), ...keep], {
          output: scratchPath('output'),
          status: broken ? 1 : 0,
        }).seconds,
    ),
  ) as [number, number];
  target('Time with every record rejected, over clean', rejected / clean, '×', { most: 3 });
}
