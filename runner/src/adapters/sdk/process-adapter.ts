import { LIMITS } from '@company-agents/shared/limits';
import { settlesWithin } from '../../base/wait.ts';
import { DEFAULT_GRACE_SEC } from '../../config/defaults.ts';
import type { Child } from '../../host/processes/child.ts';
import { baseEnvironment, type Environment } from '../../host/processes/environment.ts';
import { type Line, OversizedLine } from '../../host/processes/lines.ts';
import type { AdapterHost, Exit, RunContext, Session, StopMode } from './adapter.ts';
import type { Event } from './events.ts';
import { type Events, ReadingAdapter } from './reading-adapter.ts';
import { looksSecret } from './templates.ts';

export interface Launch {
  bin: string;
  args?: string[];
  /** Added to a small allow-list of the runner's variables, and to the run's `CA_*` ones. */
  env?: Record<string, string | undefined>;
  /** Defaults to the workspace. */
  cwd?: string;
  /** Written to stdin, which is then closed. Without it, stdin stays open for `writeToStdin`. */
  input?: string;
  /** Files and folders outside the workspace that the runtime itself writes, such as its login. */
  writable?: string[];
  /** Paths inside those that stay read-only: settings that name commands to run. */
  readOnly?: string[];
  /** Folders that appear empty to it, and whose contents are discarded when it ends. */
  ephemeral?: string[];
}

/** How long an agent has between `shutdown` and SIGTERM. */
const SHUTDOWN_MS = 3000;
const POLL_MS = 100;

/**
 * The base for a runtime that is a local program. It owns the process tree, the environment, line
 * splitting and the order of shutdown; a subclass says how to launch and how to read the output.
 *
 * @example
 * class Mine extends ProcessAdapter {
 *   readonly name = 'mine';
 *   launch(ctx: RunContext) {
 *     return this.spawn({ bin: 'mine', input: ctx.prompt });
 *   }
 *   onOutput(line: string): Event | null {
 *     return line.startsWith('DONE:') ? { type: 'complete', output: line.slice(5) } : null;
 *   }
 * }
 */
export abstract class ProcessAdapter extends ReadingAdapter {
  readonly kind: 'process' = 'process';
  /** Between SIGTERM and SIGKILL. */
  graceSec = DEFAULT_GRACE_SEC;
  /** How long it may take to exit by itself after its verdict. */
  protected finishMs = SHUTDOWN_MS;
  #polling: NodeJS.Timeout | undefined;
  #child: Child | undefined;
  #inputGiven = false;
  #exit: Exit | undefined;
  #stopping: Promise<void> | undefined;
  readonly #hurry = Promise.withResolvers<void>();
  #oversizedLines = 0;

  /** Reads one line of stderr, which is logged whatever this returns. */
  onErrorOutput(_line: string, _ctx: RunContext): Events {
    return null;
  }

  /** Called ten times a second, and once more before `onExit`: for a program that reports to a file. */
  poll?(ctx: RunContext): Events;

  /** Called last, once all output is read. Its result ends the run, unless a verdict came first. */
  onExit(exit: Exit, _ctx: RunContext): Events {
    return this.crashed(exit);
  }

  async start(ctx: RunContext, host: AdapterHost): Promise<Session> {
    [this.context, this.host] = [ctx, host];
    await this.launch(ctx);
    const child = this.#child;
    if (!child) throw new Error(`The launch() of adapter "${this.name}" did not call this.spawn().`);
    if (this.poll) this.#polling = setInterval(() => this.#poll(), POLL_MS).unref();
    return {
      ended: child.exited,
      deliver: (message) => this.deliver(message),
      freeze: () => child.freeze(),
      thaw: () => child.thaw(),
      stop: (mode, reason) => {
        if (mode === 'kill') child.kill();
        if (mode !== 'finish' && this.#stopping) this.#hurry.resolve();
        this.#stopping ??= this.#stop(child, mode, reason);
        return this.#stopping;
      },
    };
  }

  protected async spawn({ bin, args = [], env = {}, cwd, input, ...paths }: Launch): Promise<void> {
    const ctx = this.context;
    const named = Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined);
    for (const [name, value] of named)
      if (looksSecret(name) && value !== ctx.leaseToken) this.host.addSecret(value);
    const variables = {
      ...baseEnvironment(ctx.env),
      ...Object.fromEntries(named),
      ...ctx.meter?.env,
      ...runVariables(ctx),
    };
    const command = { bin, args, env: variables, cwd: cwd ?? ctx.workspacePath, ...paths };
    const child = await this.host.spawn(command, this.graceSec * 1000, (stream, line) =>
      this.#read(stream, line),
    );
    this.#child = child;
    void child.exited.then((exit) => {
      this.#exit = exit;
    });
    if (input === undefined) return;
    this.#inputGiven = true;
    child.write(input);
    child.closeStdin();
  }

  protected writeToStdin(text: string): void {
    if (this.#child?.write(text) !== false) return;
    const message = `The agent does not read its stdin: over ${LIMITS.agentStdinBytes} bytes of answers wait there.`;
    this.host.emit({ type: 'fault', outcome: 'crash', message });
  }

  /** The fault for a program that ended with no verdict. Its stderr stays in the local log. */
  protected crashed({ code, signal }: Exit, ...notes: string[]): Event {
    const how = signal ? `was ended by ${signal}` : `exited with code ${code}`;
    const oversized = this.#oversizedLines
      ? [`${this.#oversizedLines} line(s) over ${LIMITS.agentLineBytes} bytes were dropped.`]
      : [];
    const message = [`The agent ${how} without completing or failing its task.`, ...oversized, ...notes].join(
      ' ',
    );
    return { type: 'fault', outcome: 'crash', message };
  }

  async #stop(child: Child, mode: StopMode, reason: string): Promise<void> {
    if (mode !== 'kill' && !this.#exit) {
      child.noteDescendants();
      this.onNotice({ type: 'shutdown', reason }, this.context);
      child.closeStdin();
      // With stdin closed, the program cannot have received `shutdown`, so there is nothing to wait for.
      const patience = mode === 'finish' ? this.finishMs : this.#inputGiven ? 0 : SHUTDOWN_MS;
      await settlesWithin(Promise.race([child.exited, this.#hurry.promise]), patience);
    }
    if (!(await child.terminate(mode === 'kill' ? 0 : this.graceSec * 1000))) {
      this.host.log('system', 'Some of its processes outlasted SIGKILL. They stay on record to be reaped.');
    }
    await settlesWithin(child.exited, SHUTDOWN_MS);
    clearInterval(this.#polling);
    this.#poll();
    const exit = this.#exit ?? { code: null, signal: 'SIGKILL' };
    this.emitFrom(() =>
      [this.onExit(exit, this.context) ?? []].flat().map((event) => ({ ...event, implied: exit.code === 0 })),
    );
  }

  #poll(): void {
    this.emitFrom(() => this.poll?.(this.context));
  }

  #read(stream: 'stdout' | 'stderr', line: Line): Promise<unknown> | undefined {
    if (line instanceof OversizedLine) {
      this.#oversizedLines++;
      this.host.log(
        'system',
        `Dropped a ${line.bytes}-byte line of ${stream}; the limit is ${LIMITS.agentLineBytes}.`,
      );
      return undefined;
    }
    this.host.log(stream, line);
    if (stream === 'stdout') this.emitFrom(() => this.onOutput(line, this.context));
    else this.emitFrom(() => this.onErrorOutput(line, this.context));
    return this.host.backpressure();
  }
}

function runVariables(ctx: RunContext): Environment {
  return {
    MCP_SERVER_URL: ctx.mcpUrl,
    CA_API_URL: ctx.apiUrl,
    CA_LEASE_TOKEN: ctx.leaseToken,
    CA_FENCING_TOKEN: String(ctx.fencingToken),
    CA_COMPANY_ID: ctx.companyId,
    CA_AGENT_ID: ctx.agent.id,
    CA_TASK_ID: ctx.taskId,
    CA_RUN_ID: ctx.runId,
  };
}
