import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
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

interface Race {
  name: string;
  file: string;
  config?: string;
  peer: string;
  peerArgs: string[];
  least?: number;
}

/** Ours against a peer on one file. Their outputs must be the same, byte for byte. */
function race({ name, file, config, peer, peerArgs, least }: Race): Bar[] {
  const programs = [oneshapeRun(file, config), [compile('bench/peers/main.ts'), ...peerArgs, file]];
  const outputs = programs.map((_, i) => scratchPath(`output-${i}`));
  const [ours, theirs] = inTurn(
    programs.map((args, i) => () => measure(args, { output: outputs[i] }).seconds),
  ) as [number, number];
  assert.equal(hashOf(outputs[0]!), hashOf(outputs[1]!), `${name}: the outputs differ`);
  const size = megabytes(file);
  figure(`${name}, ${size.toFixed(0)} MB`, `oneshape ${ours.toFixed(2)} s, ${peer} ${theirs.toFixed(2)} s`);
  if (least) target('  throughput, ours over theirs', theirs / ours, '×', { least });
  else figure('  throughput, ours over theirs', `${(theirs / ours).toFixed(2)}×`);
  return [
    { group: name, label: 'oneshape run', value: size / ours, ours: true },
    { group: name, label: peer, value: size / theirs, ours: false },
  ];
}

export function throughput(options: { policies?: string; chart?: string }): void {
  const bars = [
    ...race({
      name: 'Orders as NDJSON',
      file: ordersFile(ORDERS, 'lines'),
      peer: 'JSON.parse + zod',
      peerArgs: ['lines', 'orders'],
      least: 1.25,
    }),
    ...race({
      name: 'Orders as one array',
      file: ordersFile(ORDERS, 'array'),
      peer: 'stream-json + zod',
      peerArgs: ['array', 'orders'],
      least: 4,
    }),
  ];
  if (options.policies) {
    const text = gunzipSync(readFileSync(options.policies)).toString();
    const file = writePieces('policies', Array<string>(POLICY_REPEATS).fill(text));
    const config = projectPath('examples/iam-policies.ts');
    bars.push(
      ...race({
        name: 'IAM policies as NDJSON',
        file,
        config,
        peer: 'JSON.parse + zod',
        peerArgs: ['lines', 'policies'],
      }),
    );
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
