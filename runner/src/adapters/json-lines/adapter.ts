import { resolve } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { ProcessConfig } from '../../config/adapters.ts';
import type { Exit } from '../../host/processes/child.ts';
import type { RunContext } from '../sdk/adapter.ts';
import type { Event, Notice, ToolResult } from '../sdk/events.ts';
import { ProcessAdapter } from '../sdk/process-adapter.ts';
import { readEvent } from './protocol.ts';

/** `auto` is the protocol if the program speaks it, and otherwise its exit code. */
export type Program = Omit<ProcessConfig, 'type' | 'protocol'> & {
  protocol: ProcessConfig['protocol'] | 'auto';
};

/** Any program: one that speaks newline-delimited JSON on stdio, or a plain script. */
export class JsonLinesAdapter extends ProcessAdapter {
  readonly name: string;
  readonly #program: Program;
  #spoke = false;
  #otherLines = 0;
  #lastProblem: string | undefined;
  /** The end of a plain script's stdout, which becomes its output. */
  #printed = '';

  constructor(name: string, program: Program) {
    super();
    this.name = name;
    this.#program = program;
    this.timeoutSec = program.timeoutSec;
    this.graceSec = program.graceSec;
  }

  launch(ctx: RunContext): Promise<void> {
    const { binary, args, env, cwd, protocol } = this.#program;
    return this.spawn({
      bin: this.expand(binary),
      args: args.map((arg) => this.expand(arg)),
      env: Object.fromEntries(Object.entries(env).map(([name, value]) => [name, this.expand(value)])),
      cwd: cwd && resolve(ctx.workspacePath, this.expand(cwd)),
      input: protocol === 'none' ? ctx.prompt : undefined,
    });
  }

  onOutput(line: string): Event | null {
    const event = this.#program.protocol === 'none' ? undefined : this.#tryToRead(line);
    if (event) {
      this.#spoke = true;
      return event;
    }
    if (line.trim()) this.#otherLines++;
    if (this.#isPlainScript()) this.#printed = `${this.#printed}${line}\n`.slice(-LIMITS.textChars / 2);
    return { type: 'message', text: line };
  }

  override onToolResult(result: ToolResult): void {
    this.writeToStdin(`${JSON.stringify(result)}\n`);
  }

  override onNotice(notice: Notice): void {
    this.writeToStdin(`${JSON.stringify(notice)}\n`);
  }

  override onExit(exit: Exit): Event {
    if (this.#isPlainScript() && exit.code === 0) return { type: 'complete', output: this.#printed.trim() };
    if (this.#isPlainScript() && exit.code)
      return { type: 'failed', reason: `The script exited with code ${exit.code}` };
    const notes = this.#otherLines
      ? [`${this.#otherLines} line(s) of its stdout were not protocol events.`]
      : [];
    return this.crashed(exit, ...notes, ...(this.#lastProblem ? [this.#lastProblem] : []));
  }

  #isPlainScript(): boolean {
    return this.#program.protocol !== 'json-lines' && !this.#spoke;
  }

  #tryToRead(line: string): Event | undefined {
    try {
      return readEvent(line);
    } catch (error) {
      if (this.#isPlainScript()) return undefined;
      // The parser's message may quote stdout, which stays on this machine.
      this.#lastProblem = 'At least one began like an event but was broken or cut short.';
      this.host.log('system', messageOf(error));
      this.onNotice({ type: 'warning', message: messageOf(error) });
      return undefined;
    }
  }
}
