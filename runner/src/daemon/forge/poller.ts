import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import type { LiveConfig } from '../../config/live.ts';
import type { Memory, PollParts } from './poll.ts';

/** However often the control plane calls, rounds are at least this far apart. */
const SHORTEST_PAUSE_MS = 2000;

interface PollerParts extends PollParts {
  config: LiveConfig;
  updateOffers(): void;
}

/** Polls for a company from when its control plane calls, until there is nothing left to follow. */
export class ForgePoller implements Disposable {
  readonly #parts: PollerParts;
  readonly #stopped = new AbortController();
  /** For each company that is being polled: aborted when the control plane has called since its round began. */
  readonly #called = new Map<string, AbortController>();

  constructor(parts: PollerParts) {
    this.#parts = parts;
  }

  wake(companyId: string): void {
    const called = this.#called.get(companyId);
    if (called) called.abort();
    else void this.#keepPolling(companyId).finally(() => this.#called.delete(companyId));
  }

  [Symbol.dispose](): void {
    this.#stopped.abort();
  }

  async #keepPolling(companyId: string): Promise<void> {
    const memory: Memory = new Map();
    const { signal: stopped } = this.#stopped;
    const pause = (ms: number, signal: AbortSignal) =>
      sleep(ms, undefined, { signal, ref: false }).catch(() => {});
    while (!stopped.aborted) {
      const called = new AbortController();
      this.#called.set(companyId, called);
      const hasMore = await this.#round(companyId, memory);
      if (!hasMore && !called.signal.aborted) return;
      const ms = this.#parts.config.current.github.pollSec * 1000;
      await Promise.all([
        pause(Math.min(ms, SHORTEST_PAUSE_MS), stopped),
        pause(ms, AbortSignal.any([stopped, called.signal])),
      ]);
    }
  }

  /** Returns whether there is more to follow. */
  async #round(companyId: string, memory: Memory): Promise<boolean> {
    const parts = this.#parts;
    const { signal } = this.#stopped;
    try {
      const standing = await (await import('./poll.ts')).poll(parts, companyId, memory, signal);
      parts.forges.standing.set(companyId, standing);
      parts.updateOffers();
      return standing !== 'idle';
    } catch (error) {
      // A viewer's machine may not poll, and a reconnecting one is called again.
      if (
        signal.aborted ||
        (error instanceof ApiError && ['permission_denied', 'unauthorized'].includes(error.code))
      )
        return false;
      if (!isOutage(error)) parts.notify('warn', `GitHub was not polled. ${messageOf(error)}`);
      return true;
    }
  }
}
