import { homedir } from 'node:os';
import { join } from 'node:path';
import { parse } from '@company-agents/shared/parse';
import { split } from 'shlex';
import { z } from 'zod';
import { processLimits } from '../../config/time-limits.ts';
import { writeInside } from '../../workspace/files.ts';
import { Guidance } from '../repository/guidance.ts';
import type { Exit, RunContext, Variables } from '../sdk/adapter.ts';
import { Conversation } from '../sdk/conversation.ts';
import type { Event } from '../sdk/events.ts';
import { type Launch, ProcessAdapter } from '../sdk/process-adapter.ts';
import { type Refusal, refusalFault } from '../sdk/refusals.ts';
import { binaryOf, defaultModelOf, type Runtime } from './runtimes.ts';

/** The name that our MCP server has in a runtime, and so the prefix of its tools. */
export const MCP_NAME = 'company';
export const VERDICT_TOOL = /(mark_(complete|failed)|submit_review)\b/;

const STDERR_LINES = 10;
const STACK_FRAME = /^\s+at /;

export interface Setting {
  ctx: RunContext;
  env: Variables;
  home: string;
  model: string | undefined;
  /** The id of the conversation to resume, and the first message. */
  earlier: string | undefined;
  prompt: string;
  /** Whether it may start subagents. Only the meter sees all of their calls, so that sets the default. */
  subagents: boolean;
  /** The machine owner's own arguments. */
  extraArgs: string[];
  guidance: Guidance;
}

/**
 * What the built-in agent CLIs have in common: they print JSON lines, take our tools over MCP, and are
 * set up by the machine's owner alone. An agent's `adapterConfig` gives them no command or variable.
 */
export abstract class AgentCli<Line> extends ProcessAdapter {
  readonly name: string;
  /** After its verdict it makes one more model call, which has to be paid for too. */
  protected override finishMs = 60_000;
  protected model: string | undefined;
  protected conversation!: Conversation;
  /** The ending that its output reports. It counts only if the agent gave no verdict through its tools. */
  protected verdict: Event | undefined;
  /** For a runtime that prints a message in pieces: what `said` has not yet passed on. */
  protected words = '';
  readonly #runtime: Runtime;
  #ctx!: RunContext;
  #stderr: string[] = [];

  constructor(runtime: Runtime) {
    super();
    this.name = runtime.name;
    this.#runtime = runtime;
  }

  protected abstract prepare(setting: Setting): Omit<Launch, 'bin'> | Promise<Omit<Launch, 'bin'>>;

  protected abstract read(line: Line): Event[];

  async launch(ctx: RunContext): Promise<void> {
    const { env, agent } = ctx;
    const { prefix } = this.#runtime;
    Object.assign(this, parse(z.object(processLimits), agent.adapterConfig, 'adapterConfig'));
    this.#ctx = ctx;
    this.model = agent.model ?? defaultModelOf(this.#runtime, env);
    this.conversation = new Conversation(ctx);
    const { earlier, prompt } = this.conversation;
    const extraArgs = split(env[`${prefix}_EXTRA_ARGS`] ?? '');
    const home = env.HOME || homedir();
    const asked = agent.adapterConfig.subagents;
    const subagents = typeof asked === 'boolean' ? asked : Boolean(ctx.meter);
    const launch = await this.prepare({
      ctx,
      env,
      home,
      model: this.model,
      earlier,
      prompt,
      subagents,
      extraArgs,
      guidance: await Guidance.of(ctx, this.#runtime.title),
    });
    const passed = (env[`${prefix}_PASS_ENV`]?.match(/\w+/g) ?? []).map((name) => [name, env[name]]);
    const variables = { ...Object.fromEntries(passed), ...launch.env };
    await this.spawn({ ...launch, bin: binaryOf(this.#runtime, env), env: variables });
  }

  onOutput(line: string): Event[] {
    return line.startsWith('{') ? this.read(JSON.parse(line)) : [];
  }

  override onErrorOutput(line: string): Event[] {
    if (STACK_FRAME.test(line)) return [];
    this.#stderr = [...this.#stderr.slice(1 - STDERR_LINES), line.slice(0, 2000)];
    return this.isRetryNotice(line) ? this.refused({ message: line.slice(0, 10_000) }) : [];
  }

  override onExit(exit: Exit): Event[] {
    // With no login at all, most say so on stderr and print no event.
    const [refusal] = exit.code ? this.refused({ message: this.#stderr.join('\n') }) : [];
    return [this.verdict ?? refusal ?? this.crashed(exit)];
  }

  /** For a runtime that retries a failed model call for minutes, and says so only on stderr. */
  protected isRetryNotice(_line: string): boolean {
    return false;
  }

  /** The fault that ends the run at once, if this failure is bad credentials or a rate limit. */
  protected refused(refusal: Refusal): Event[] {
    const fault = refusalFault(this.#runtime, refusal);
    return fault ? [fault] : [];
  }

  /** The verdict for a runtime that has given up. */
  protected failure(refusal: Refusal): Event {
    const message = `${this.#runtime.title} failed: ${refusal.message ?? 'it gave no reason.'}`;
    return this.refused(refusal)[0] ?? { type: 'fault', outcome: 'crash', message };
  }

  protected said(): Event[] {
    const text = this.words;
    this.words = '';
    return text ? [{ type: 'message', text }] : [];
  }

  /** Writes a file under `.run/`, which is not part of the work, and returns its path. */
  protected writeScratch(name: string, content: string | object): string {
    const path = join(this.#ctx.scratchPath, this.name, name);
    writeInside(
      this.#ctx.workspacePath,
      path,
      typeof content === 'string' ? content : JSON.stringify(content),
    );
    return path;
  }
}

/** A flag with its value, or nothing where there is no value. */
export const flag = (name: string, value: string | undefined): string[] => (value ? [name, value] : []);
