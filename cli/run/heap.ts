import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const ENOUGH_BYTES = 32 * 1024 * 1024;
const CHECK_MS = 200;

/** Keeps memory low and even over a long file. No setting changes anything but time and memory. */
export function tuneHeap(): void {
  // If an early collection finds a whole batch alive, V8 puts all later ones in the old heap, at a cost of 100 MB.
  setFlagsFromString('--no-allocation-site-pretenuring');

  // Large records reach the old heap, which V8 would let grow to four times what is alive.
  setFlagsFromString('--heap-growing-percent=150');

  // Node 24 grows the young heap to 128 MB and is no faster for it. Its cap can be set only when a process
  // starts, so this stops the growth where Node 20 stops it.
  const timer = setInterval(() => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    if (!young || young.space_size < ENOUGH_BYTES) return;
    setFlagsFromString('--semi-space-growth-factor=1');
    clearInterval(timer);
  }, CHECK_MS).unref();
}
