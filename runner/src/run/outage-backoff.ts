const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;
/** This long after the last pause ended, a failure belongs to a new outage. */
const QUIET_MS = 60_000;

/**
 * How long a run whose set-up met an outage waits before it is handed back. Requests can fail while the
 * socket stays up, and the task would then be granted again at once, for as long as the outage lasts.
 */
export class OutageBackoff {
  #pauseMs = 0;
  #endsAt = Number.NEGATIVE_INFINITY;

  nextPauseMs(now = performance.now()): number {
    const isNewOutage = now - this.#endsAt > QUIET_MS;
    this.#pauseMs = isNewOutage ? FIRST_PAUSE_MS : Math.min(this.#pauseMs * 2, LONGEST_PAUSE_MS);
    this.#endsAt = now + this.#pauseMs;
    return this.#pauseMs;
  }
}
