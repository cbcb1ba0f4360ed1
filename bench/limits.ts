import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { generateOrders } from '../harness/orders.js';
import {
  feedFile,
  figure,
  HEAP_CAP,
  joined,
  measure,
  megabytes,
  oneshapeRun,
  ORDERS_IN_100_MB,
  target,
  writePieces,
  type Measure,
} from './workshop.js';

function runCapped(name: string, pieces: Iterable<string>, feed: string, status: number): Measure {
  const file = writePieces('limits.json', pieces);
  const result = measure([HEAP_CAP, ...oneshapeRun(file, feedFile(feed))], { status });
  figure(
    `${name}, ${megabytes(file).toFixed(0)} MB`,
    `${result.seconds.toFixed(2)} s, peak ${result.peakMegabytes.toFixed(0)} MB`,
  );
  rmSync(file);
  return result;
}

/** Extreme drops, with the heap capped at 256 MB. */
export function limits(): void {
  const count = 10 * ORDERS_IN_100_MB;
  const nested = joined('{"data":{"orders":[', generateOrders(count), ',', ']},"batch":"b1"}');
  const whole = runCapped(
    'One line of orders in an envelope',
    nested,
    "records: 'data.orders', record: c.json()",
    0,
  );
  assert.match(whole.stderr, new RegExp(`${count.toLocaleString('en-US')} clean`));

  const refused = [
    runCapped(
      'An unclosed string',
      ['{"k":"', ...Array<string>(1000).fill('x'.repeat(1e6))],
      'record: c.json()',
      1,
    ),
    runCapped('A million [', ['['.repeat(1e6)], 'record: c.json()', 1),
    runCapped('1e999999999 into c.decimal', ['1e999999999'], 'record: c.decimal()', 1),
  ];
  for (const { stderr } of refused) assert.match(stderr, /\[limit\]/);
  target(
    'The slowest refusal, over reading 1 GB',
    Math.max(...refused.map(({ seconds }) => seconds)) / whole.seconds,
    '×',
    { most: 1 },
  );
}
