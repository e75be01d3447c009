import { messageOf } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import type { Place } from './place.ts';

/** A started service. */
export interface Instance {
  readonly alive: boolean;
  stop(): Promise<void>;
}

const MOST_STARTS = 5;
const WINDOW_MS = 60_000;

/** Keeps one service running: it starts on first use, and restarts on the next use after it has died. */
export class Keeper<Service extends Instance> {
  readonly place: Place;
  readonly #closing = new AbortController();
  #current: { service: Service; settings: string } | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #starts: number[] = [];

  constructor(place: Place) {
    this.place = place;
  }

  /** The live instance. One that was started with other `settings` is replaced. */
  get(settings: unknown, start: (place: Place, closing: AbortSignal) => Promise<Service>): Promise<Service> {
    return this.#inTurn(async () => {
      if (this.#closing.signal.aborted) throw new UserError('It has been stopped.');
      const wanted = JSON.stringify(settings);
      const current = this.#current;
      if (current?.service.alive && current.settings === wanted) return current.service;
      await this.#stop();
      this.#countStart();
      this.place.log.write('system', current ? 'Starting again.' : 'Starting.');
      try {
        this.#current = { service: await start(this.place, this.#closing.signal), settings: wanted };
        return this.#current.service;
      } catch (error) {
        this.place.log.write('system', `It did not start: ${messageOf(error)}`);
        throw error;
      }
    });
  }

  close(): Promise<void> {
    this.#closing.abort();
    return this.#inTurn(async () => {
      await this.#stop();
      this.place.log.close();
    });
  }

  #countStart(): void {
    const now = performance.now();
    this.#starts = this.#starts.filter((at) => now - at < WINDOW_MS);
    if (this.#starts.length >= MOST_STARTS)
      throw new UserError(`It was started ${MOST_STARTS} times in a minute, and rests before the next try.`);
    this.#starts.push(now);
  }

  async #stop(): Promise<void> {
    const service = this.#current?.service;
    this.#current = undefined;
    if (!service) return;
    await service.stop();
    this.place.log.write('system', 'Stopped.');
  }

  #inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(step);
    this.#turn = result.catch(() => {});
    return result;
  }
}
