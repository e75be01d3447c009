import type { Countdown } from './countdown.ts';

interface Freezable {
  freeze(): void;
  thaw(): void;
}

/** Suspends a run's processes, and its time limit, while its lease cannot be renewed. */
export class Freezer {
  frozen = false;
  readonly #companions: () => Freezable[];
  #agent: Freezable | undefined;
  #timeLimit: Countdown | undefined;
  #givingUp: NodeJS.Timeout | undefined;

  /** `companions` lists the processes that work for the agent outside its own tree. */
  constructor(companions: () => Freezable[]) {
    this.#companions = companions;
  }

  /** An agent that starts while the run is frozen is frozen at once. */
  watch(agent: Freezable, timeLimit: Countdown | undefined): void {
    [this.#agent, this.#timeLimit] = [agent, timeLimit];
    if (!this.frozen) return;
    agent.freeze();
    timeLimit?.pause();
  }

  freeze(limitMs: number, giveUp: () => void): void {
    this.frozen = true;
    for (const each of [this.#agent, ...this.#companions()]) each?.freeze();
    this.#timeLimit?.pause();
    this.#givingUp = setTimeout(giveUp, limitMs).unref();
  }

  thaw(): void {
    this.frozen = false;
    clearTimeout(this.#givingUp);
    for (const each of [this.#agent, ...this.#companions()]) each?.thaw();
    this.#timeLimit?.resume();
  }

  /** The run has ended, so no timer may keep the process from exiting. */
  stopTimers(): void {
    this.#timeLimit?.pause();
    this.#timeLimit = undefined;
    clearTimeout(this.#givingUp);
  }
}
