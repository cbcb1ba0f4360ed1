import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { generateOrders } from '../harness/orders.js';
import {
  feedFile,
  figure,
  hashOf,
  HEAP_CAP,
  inTurn,
  joined,
  measure,
  megabytes,
  oneshapeRun,
  ORDERS_IN_100_MB,
  ordersFile,
  projectPath,
  scratchPath,
  target,
  writePieces,
} from './workshop.js';

/** The orders feed, with its records in an envelope and perhaps a field from there. */
function ordersConfig(name: string, fields: string): string {
  const text = readFileSync(projectPath('bench/orders-feed.ts'), 'utf8');
  return writePieces(`${name}.ts`, [text.replace('record: c.object({', `records: 'data', $&${fields}`)]);
}

/** Each order's number follows its lines, and the shop follows all the orders. */
function linesOfOrders(count: number): void {
  let lineCount = 0;
  function* orders(): Generator<string> {
    for (const text of generateOrders(count)) {
      const { id, ...rest } = JSON.parse(text) as { id: unknown; lines: unknown };
      lineCount += [rest.lines].flat().length;
      yield JSON.stringify({ ...rest, no: id });
    }
  }
  const file = writePieces('nested.json', joined('{"orders":[', orders(), ',', '],"shop":"s1"}'));
  const feed = feedFile(
    `records: 'orders.lines', record: c.object({ sku: c.string(), qty: c.int(), price: c.decimal(),
      no: c.int().from(c.source.envelope('orders.no')), shop: c.string().from(c.source.envelope('shop')) })`,
  );
  const { seconds, peakMegabytes, stderr } = measure([HEAP_CAP, ...oneshapeRun(file, feed)]);
  assert.match(stderr, new RegExp(`${lineCount.toLocaleString('en-US')} clean`));
  figure(
    `${megabytes(file).toFixed(0)} MB read as orders.lines, with a heap of 256 MB`,
    `${seconds.toFixed(2)} s, peak ${peakMegabytes.toFixed(0)} MB`,
  );
  rmSync(file);
}

/** 1.3 MB of base64 that stands for 1 GB of text. */
function expandingField(): void {
  const piece = gzipSync(Buffer.alloc(1e6, ' '));
  const data = Buffer.concat(Array<Buffer>(1000).fill(piece)).toString('base64');
  const file = writePieces('expanding.json', [JSON.stringify({ data })]);
  const feed = feedFile("records: 'data.events', record: c.json()");
  const { seconds, stderr } = measure([HEAP_CAP, ...oneshapeRun(file, feed)], { status: 1 });
  assert.match(stderr, /\[limit\]/);
  figure('Refusing a base64 field that expands to 1 GB', `${seconds.toFixed(2)} s`);
}

function envelopeOnEveryLine(count: number, earlier: string | undefined): void {
  function* wrapped(): Generator<string> {
    let n = 0;
    for (const order of generateOrders(count)) yield `{"source":"shop","data":${order},"seq":${n++}}\n`;
  }
  const [plain, enveloped] = [ordersFile(count, 'lines'), writePieces('wrapped.ndjson', wrapped())];
  const programs = [
    oneshapeRun(plain),
    oneshapeRun(enveloped, ordersConfig('unread', '')),
    oneshapeRun(enveloped, ordersConfig('read', "seq: c.int().from(c.source.envelope('seq')),")),
  ];
  if (earlier) programs.push(oneshapeRun(plain).with(0, binOf(earlier)));
  const outputs = programs.map((_, i) => scratchPath(`records-${i}`));
  const [base, unread, read, before] = inTurn(
    programs.map((args, i) => () => measure(args, { output: outputs[i] }).seconds),
  ) as [number, number, number, number?];
  assert.equal(new Set(outputs.toSpliced(2, 1).map(hashOf)).size, 1, 'The outputs differ');
  figure(`Plain NDJSON, ${megabytes(plain).toFixed(0)} MB`, `${base.toFixed(2)} s`);
  target('  records a second with an envelope on every line', base / unread, '×', { least: 0.5 });
  target('  and with a field read from it', base / read, '×', { least: 0.5 });
  if (before) target('  plain, over the earlier build', before / base, '×', { least: 1 });
}

function binOf(folder: string): string {
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as {
    bin: { oneshape: string };
  };
  return join(folder, bin.oneshape);
}

/** Records that are not at the top. `earlier` is the folder of another build to compare with. */
export function records({ earlier }: { earlier?: string }): void {
  envelopeOnEveryLine(200_000, earlier);
  expandingField();
  linesOfOrders(10 * ORDERS_IN_100_MB);
}
