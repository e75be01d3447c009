import { join } from 'node:path';
import type { Rest } from '@company-agents/shared/contract/adapters';
import { identifier } from '@company-agents/shared/contract/common';
import { messageOf } from '@company-agents/shared/errors';
import { z } from 'zod';
import { writeAtomically } from '../base/files.ts';
import type { Notify } from '../base/notices.ts';
import type { Home } from '../base/paths.ts';
import { readStored } from '../base/stored.ts';

const MINUTE_MS = 60_000;
const SHORTEST_MS = 1000;
const LONGEST_GUESS_MS = 60 * MINUTE_MS;
/** A monthly quota is the longest that any provider has. */
const LONGEST_MS = 32 * 24 * 60 * MINUTE_MS;
/** A rate limit this soon after a cooldown means that the cooldown was too short. */
const RELAPSE_MS = 10 * MINUTE_MS;

const period = z.object({ provider: identifier, from: z.number(), until: z.number() });
type Period = z.output<typeof period>;
const restsFile = z.object({ version: z.literal(1), rests: z.array(period) });

/** When to retry a provider: at its reset time, or else after a backoff that doubles with each repeat. */
export function cooldownUntil(now: number, resetsAt: number | undefined, last?: Period): number {
  if (resetsAt && resetsAt > now) return now + Math.min(Math.max(resetsAt - now, SHORTEST_MS), LONGEST_MS);
  // Concurrent runs hit the same rate limit together, so it counts only once.
  if (last && last.until > now) return last.until;
  const doubled = last && now - last.until < RELAPSE_MS ? 2 * (last.until - last.from) : 0;
  return now + Math.min(Math.max(doubled, MINUTE_MS), LONGEST_GUESS_MS);
}

/** The providers that this machine does not call until their rate limits reset. */
export class ProviderCooldowns implements Disposable {
  readonly #path: string;
  readonly #notify: Notify;
  readonly #onChange: () => void;
  readonly #periods = new Map<string, Period>();
  #timer: NodeJS.Timeout | undefined;

  constructor(home: Home, notify: Notify, onChange: () => void) {
    this.#path = join(home.instance, 'data', 'rests.json');
    this.#notify = notify;
    this.#onChange = onChange;
    try {
      for (const each of readStored(this.#path, restsFile)?.rests ?? [])
        this.#periods.set(each.provider, each);
    } catch (error) {
      notify('warn', `No provider is taken to be resting. ${messageOf(error)}`);
    }
    this.#watch();
  }

  list(now = Date.now()): Rest[] {
    return [...this.#periods.values()]
      .filter(({ until }) => until > now)
      .map(({ provider, until }) => ({ provider, until: new Date(until).toISOString() }));
  }

  has(provider: string): boolean {
    return this.list().some((rest) => rest.provider === provider);
  }

  begin(provider: string, resetsAt: number | undefined, now = Date.now()): void {
    const last = this.#periods.get(provider);
    const until = Math.ceil(cooldownUntil(now, resetsAt, last));
    if (last && last.until >= until) return;
    this.#periods.set(provider, { provider, from: now, until });
    this.#changed();
  }

  end(provider: string): void {
    this.#periods.delete(provider);
    this.#changed();
  }

  [Symbol.dispose](): void {
    clearTimeout(this.#timer);
  }

  #changed(): void {
    try {
      writeAtomically(this.#path, JSON.stringify({ version: 1, rests: [...this.#periods.values()] }));
    } catch (error) {
      this.#notify('warn', `A restart will forget which providers are resting: ${messageOf(error)}`);
    }
    this.#watch();
    this.#onChange();
  }

  /** Timers pause while a laptop sleeps, so the clock is checked at least once a minute. */
  #watch(): void {
    clearTimeout(this.#timer);
    const now = Date.now();
    const waits = this.list(now).map(({ until }) => Date.parse(until) - now);
    if (!waits.length) return;
    const look = () => {
      this.#watch();
      this.#onChange();
    };
    this.#timer = setTimeout(look, Math.min(MINUTE_MS, ...waits)).unref();
  }
}
