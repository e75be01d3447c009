import { unwatchFile, watchFile } from 'node:fs';
import { messageOf } from '@company-agents/shared/errors';
import type { Notify } from '../base/notices.ts';
import { loadConfig } from './load.ts';
import type { Config } from './schema.ts';

const POLL_MS = 500;

/** The current config: the file, reloaded when it is saved, overridden by the flags that `up` was given. */
export class LiveConfig implements Disposable {
  readonly #path: string;
  readonly #flags: Partial<Config>;
  readonly #listeners = new Set<() => void>();
  current: Config;

  constructor(path: string, flags: Partial<Config>) {
    this.#path = path;
    this.#flags = Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined));
    this.current = this.#load();
  }

  /** The settings that flags override. */
  get overridden(): string[] {
    return Object.keys(this.#flags);
  }

  reload(): void {
    this.current = this.#load();
    for (const listener of this.#listeners) listener();
  }

  onReload(listener: () => void): Disposable {
    this.#listeners.add(listener);
    return { [Symbol.dispose]: () => void this.#listeners.delete(listener) };
  }

  watch(notify: Notify, onChange: () => void): void {
    watchFile(this.#path, { interval: POLL_MS, persistent: false }, (now, before) => {
      if (now.mtimeMs === before.mtimeMs) return;
      try {
        this.reload();
        notify('info', `Read ${this.#path} again.`);
        onChange();
      } catch (error) {
        notify('warn', `${messageOf(error)} The settings from before stay in use.`);
      }
    });
  }

  [Symbol.dispose](): void {
    unwatchFile(this.#path);
  }

  #load(): Config {
    return { ...loadConfig(this.#path), ...this.#flags };
  }
}
