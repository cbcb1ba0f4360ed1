import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_PAUSE_MILLISECONDS = 100;
const LONGEST_PAUSE_MILLISECONDS = 2_000;

/** Looks at least once, and then ever less often, until it finds something or the deadline has passed. */
export async function poll<Found>(
  deadline: number,
  look: () => Promise<Found | undefined>,
): Promise<Found | undefined> {
  for (let pause = FIRST_PAUSE_MILLISECONDS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MILLISECONDS)) {
    const found = await look();
    if (found !== undefined || Date.now() >= deadline) return found;
    await sleep(pause);
  }
}
