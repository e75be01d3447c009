import type { Change } from '@company-agents/shared/contract/machine';

/** An empty list says that the feed has started or resumed, and that anything may have changed before. */
export type ChangeListener = (changes: Change[]) => void;

/** A company's change feed. The control plane sends changes only while there is a local subscriber. */
export class ChangeFeed {
  readonly #listeners = new Map<ChangeListener, (() => void) | undefined>();
  readonly #setWatching: (on: boolean) => void;

  constructor(setWatching: (on: boolean) => void) {
    this.#setWatching = setWatching;
  }

  get watched(): boolean {
    return this.#listeners.size > 0;
  }

  subscribe(listener: ChangeListener, onInterrupted?: () => void): Disposable {
    this.#listeners.set(listener, onInterrupted);
    this.#setWatching(true);
    return {
      [Symbol.dispose]: () => {
        if (this.#listeners.delete(listener) && !this.watched) this.#setWatching(false);
      },
    };
  }

  publish(changes: Change[]): void {
    for (const listener of this.#listeners.keys()) listener(changes);
  }

  /** The link is down, so changes may be missed until the feed resumes. */
  interrupt(): void {
    for (const onInterrupted of this.#listeners.values()) onInterrupted?.();
  }
}
