/** Cuts a file into parts as intake does, with no S3 on either side. */
import { createReadStream } from 'node:fs';
import { PART_BOUNDS } from '../functions/intake/store-parts.js';
import { cutDrop } from '../shared/reader/parts/cut-drop.js';
import feed from './orders-feed.js';

let records = 0;
for await (const piece of cutDrop(createReadStream(process.argv[2]!), feed, PART_BOUNDS)) {
  if (piece.kind === 'part') records += piece.count;
}
console.log(records);
