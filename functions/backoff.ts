import { setTimeout as sleep } from 'node:timers/promises';

/** Tries of one request, before its failure becomes a fault of the whole message. */
export const MAX_ATTEMPTS = 5;

/** A delay that doubles with each attempt, counted from 1, and is spread so that retries do not bunch. */
export function backoff(first: number, attempt: number): number {
  return first * 2 ** (attempt - 1) * (0.5 + Math.random() / 2);
}

export function pauseAfter(attempt: number): Promise<void> {
  return sleep(backoff(100, attempt));
}
