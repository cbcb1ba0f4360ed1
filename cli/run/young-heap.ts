const ENOUGH_BYTES = 32 * 1024 * 1024;
const CHECK_MS = 1000;

/**
 * Over a long file, Node 24 grows the heap for young objects to 128 MB and is no faster for it. Its cap
 * can be set only when a process starts, so this stops the growth where Node 20 stops it.
 */
export function capYoungHeap(): void {
  const timer = setInterval(() => {
    void import('node:v8').then(({ getHeapSpaceStatistics, setFlagsFromString }) => {
      if (
        !getHeapSpaceStatistics().some(
          (space) => space.space_name === 'new_space' && space.space_size >= ENOUGH_BYTES,
        )
      )
        return;
      setFlagsFromString('--semi-space-growth-factor=1');
      clearInterval(timer);
    });
  }, CHECK_MS).unref();
}
