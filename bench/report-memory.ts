/** Loaded ahead of a measured program, to print its peak memory last. */
import { writeSync } from 'node:fs';
import { peakMegabytes } from './peak-memory.js';

process.on('exit', () => writeSync(2, `\npeak ${peakMegabytes()}\n`));
