import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { generateOrders } from '../harness/orders.js';
import { zipOf, type ZipMember } from '../harness/zip.js';
import { figure, HEAP_CAP, measure, oneshapeRun, scratchPath } from './workshop.js';

/** A member that holds one text many times, made without holding it whole. */
function repeating(name: string, text: Buffer, times: number): ZipMember {
  const block = deflateRawSync(text, { finishFlush: constants.Z_FULL_FLUSH });
  let checksum = 0;
  for (let i = 0; i < times; i++) checksum = crc32(text, checksum);
  const data = Buffer.concat([...Array<Buffer>(times).fill(block), deflateRawSync('')]);
  return { name, content: '', data, checksum, size: text.length * times };
}

function runArchive(name: string, members: ZipMember[], outcome: RegExp, status = 0): void {
  const file = scratchPath('archive.zip');
  writeFileSync(file, zipOf(members, true));
  const { seconds, peakMegabytes, stderr } = measure([HEAP_CAP, ...oneshapeRun(file)], { status });
  assert.match(stderr, outcome);
  figure(name, `${seconds.toFixed(2)} s, peak ${peakMegabytes.toFixed(0)} MB`);
  rmSync(file);
}

/** Extreme zip64 archives, with the heap capped at 256 MB. */
export function archives(): void {
  const orders = [...generateOrders(50_000)];
  const text = Buffer.from(`${orders.join('\n')}\n`);
  runArchive('One member of 1 GB of orders', [repeating('a.json', text, 54)], /2,700,000 clean/);
  const small = orders.map((content, i) => ({ name: `${i}.json`, content }));
  runArchive('50,000 members of one order', small, /50,000 clean/);
  const blank = repeating('a.json', Buffer.alloc(2 ** 26, ' '), 16);
  const huge = Array.from({ length: 21 }, (_, i) => ({ ...blank, name: `${i}.json` }));
  runArchive('Refusing 22 MB that expand to 21 GiB', huge, /\[limit\]/, 1);
}
