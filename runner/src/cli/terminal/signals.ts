const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** One Ctrl-C can arrive twice: from the terminal, and again from npm or the launcher passing it on. */
const ECHO_MS = 400;

/** Requests to stop a foreground command, one after another. */
export class StopSignals implements Disposable {
  readonly #received: NodeJS.Signals[] = [];
  #arrived = Promise.withResolvers<void>();
  readonly #lastAt = new Map<NodeJS.Signals, number>();

  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.#onSignal);
  }

  async next(): Promise<NodeJS.Signals> {
    for (;;) {
      const signal = this.#received.shift();
      if (signal) return signal;
      await this.#arrived.promise;
    }
  }

  [Symbol.dispose](): void {
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    if (performance.now() - (this.#lastAt.get(signal) ?? -ECHO_MS) < ECHO_MS) return;
    this.#lastAt.set(signal, performance.now());
    this.#received.push(signal);
    this.#arrived.resolve();
    this.#arrived = Promise.withResolvers();
  };
}
