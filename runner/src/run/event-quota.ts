import { LIMITS } from '@company-agents/shared/limits';

/** Counts a run's events, so that one agent cannot flood the control plane. */
export class EventQuota {
  #events = 0;
  #bytes = 0;

  /** Returns the limit that the run is over, if any. */
  add(event: object): string | undefined {
    this.#bytes += Buffer.byteLength(JSON.stringify(event));
    if (++this.#events > LIMITS.runEvents) return `${LIMITS.runEvents} events`;
    return this.#bytes > LIMITS.runEventBytes ? `${LIMITS.runEventBytes} bytes of events` : undefined;
  }
}
