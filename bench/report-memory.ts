/** Loaded ahead of a measured program, to print its processor time and peak memory last. */
import { writeSync } from 'node:fs';
import { peakMegabytes } from './peak-memory.js';

process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  writeSync(2, `\ncpu ${(user + system) / 1e6} peak ${peakMegabytes()}\n`);
});
