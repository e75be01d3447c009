import { ApiError } from '@company-agents/shared/errors';
import { formatMicros, usdToMicros } from '@company-agents/shared/money/amounts';
import { NO_USAGE } from '@company-agents/shared/money/usage';
import type { RunHandle } from '../../run/handle.ts';

const TICK_MS = 10_000;
const BYTES_PER_GB = 1e9;

/** Refuses a cost that would use up the envelope. Book or reserve it before any `await`, to avoid a race. */
export function checkAffordable(run: RunHandle, micros: number): void {
  if (!micros) return;
  const { breach } = run.budget.view();
  const left = Math.max(0, run.budget.available.micros);
  if (micros < left && (breach === 'none' || breach === 'soft')) return;
  throw new ApiError(
    'budget_exceeded',
    `This call costs up to ${formatMicros(micros)}, which the ${formatMicros(left)} left does not allow. Wrap up, or ask for a top-up.`,
  );
}

export function book(run: RunHandle, kind: 'tool' | 'service', name: string, micros: number): void {
  if (micros) run.budget.charge([{ kind, name, micros, usage: NO_USAGE, estimated: false }]);
}

/** What one run owes for one service: its time from the first call on, and the bytes fetched for it. */
export class Bill implements Disposable {
  readonly #run: RunHandle;
  readonly #name: string;
  readonly #microsPerMs: number;
  readonly #microsPerByte: number;
  #ticker: NodeJS.Timeout | undefined;
  #since = 0;
  /** Less than a micro-dollar, carried to the next charge. */
  #owed = 0;

  constructor(
    run: RunHandle,
    name: string,
    { usdPerMinute, usdPerGb = 0 }: { usdPerMinute: number; usdPerGb?: number },
  ) {
    this.#run = run;
    this.#name = name;
    this.#microsPerMs = usdToMicros(usdPerMinute) / 60_000;
    this.#microsPerByte = usdToMicros(usdPerGb) / BYTES_PER_GB;
  }

  startClock(): void {
    if (this.#ticker || !this.#microsPerMs) return;
    checkAffordable(this.#run, Math.ceil(this.#microsPerMs * TICK_MS));
    this.#since = performance.now();
    this.#ticker = setInterval(() => this.#tick(), TICK_MS).unref();
  }

  /** Runs a download of at most `mostBytes`, and books what it fetched, even if it then failed. */
  async download<Result>(mostBytes: number, work: (count: (bytes: number) => void) => Promise<Result>) {
    const worst = Math.ceil(mostBytes * this.#microsPerByte);
    checkAffordable(this.#run, worst);
    const release = worst ? this.#run.budget.reserve({ micros: worst, tokens: 0 }) : undefined;
    let fetched = 0;
    try {
      return await work((bytes) => {
        fetched += bytes;
      });
    } finally {
      this.#add(Math.min(fetched, mostBytes) * this.#microsPerByte);
      release?.();
    }
  }

  [Symbol.dispose](): void {
    clearInterval(this.#ticker);
    if (this.#ticker) this.#tick();
  }

  #tick(): void {
    const [since, now] = [this.#since, performance.now()];
    this.#since = now;
    if (!this.#run.frozen) this.#add((now - since) * this.#microsPerMs);
  }

  #add(micros: number): void {
    const whole = Math.floor(this.#owed + micros);
    this.#owed += micros - whole;
    book(this.#run, 'service', this.#name, whole);
  }
}
