import { messageOf } from '@company-agents/shared/errors';
import { truncate } from '@company-agents/shared/text';
import type { LogFile } from '../../base/log-file.ts';
import { settlesWithin } from '../../base/wait.ts';
import type { Child, Command, Exit } from '../../host/processes/child.ts';
import { OversizedLine } from '../../host/processes/lines.ts';
import type { RunHandle } from '../../run/handle.ts';

export const KEPT_LINES = 500;
const LINE_CHARS = 2000;
const GRACE_MS = 2000;
const MOST_RESTARTS = 5;
const FIRST_BACKOFF_MS = 200;

export interface ProcessSpec {
  name: string;
  command: Command;
  /** The command as the agent wrote it. */
  text: string;
  /** Start it again when it fails. */
  restart: boolean;
}

/** A background command of an agent's, confined as the agent is. */
export class ManagedProcess {
  readonly spec: ProcessSpec;
  readonly lines: string[] = [];
  child: Child | undefined;
  readonly #run: RunHandle;
  readonly #log: LogFile;
  readonly #stopped = Promise.withResolvers<undefined>();
  #state: 'running' | 'exited' | 'stopped' = 'running';
  #exit: Exit | undefined;
  #restarts = 0;
  readonly #ended: Promise<void>;

  constructor(run: RunHandle, log: LogFile, spec: ProcessSpec) {
    this.#run = run;
    this.#log = log;
    this.spec = spec;
    this.#ended = this.#keepRunning()
      .catch((error) => this.#note('system', messageOf(error)))
      .finally(() => {
        if (this.#state === 'running') this.#state = 'exited';
      });
  }

  get status() {
    const { code = null, signal = null } = this.#exit ?? {};
    return { name: this.spec.name, state: this.#state, exitCode: code, signal, restarts: this.#restarts };
  }

  async stop(): Promise<void> {
    if (this.#state === 'running') this.#state = 'stopped';
    this.#stopped.resolve(undefined);
    await this.#ended;
  }

  async #keepRunning(): Promise<void> {
    for (; this.#state === 'running'; this.#restarts++) {
      await this.#runOnce();
      if (!this.spec.restart || this.#exit?.code === 0 || this.#restarts === MOST_RESTARTS) return;
      if (await settlesWithin(this.#stopped.promise, FIRST_BACKOFF_MS * 2 ** this.#restarts)) return;
    }
  }

  async #runOnce(): Promise<void> {
    const run = this.#run;

    this.#exit = undefined;
    const child = await run.spawn(this.spec.command, GRACE_MS, (stream, line) => {
      this.#note(stream, line instanceof OversizedLine ? `[a line of ${line.bytes} bytes]` : line);
      return undefined;
    });
    this.child = child;
    if (run.frozen) child.freeze();
    this.#exit = await Promise.race([child.exited, this.#stopped.promise]);
    await child.terminate(GRACE_MS);
    this.child = undefined;
    this.#note(
      'system',
      this.#exit ? `[exited with ${this.#exit.signal ?? `code ${this.#exit.code}`}]` : '[stopped]',
    );
  }

  #note(stream: 'system' | 'stdout' | 'stderr', text: string): void {
    this.#log.write(stream, `${this.spec.name}: ${text}`);
    if (this.lines.push(truncate(text, LINE_CHARS)) > KEPT_LINES) this.lines.shift();
  }
}
