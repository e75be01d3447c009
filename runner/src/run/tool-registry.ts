import type { AgentPolicy } from '@company-agents/shared/contract/agents';
import { identifier } from '@company-agents/shared/contract/common';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import {
  CLAUDE_TOOLS,
  foldTool,
  RUNNER_TOOLS,
  toolMatches,
  toolsMatching,
  toolsMeantBy,
} from '../adapters/tool-names.ts';
import { settlesWithin } from '../base/wait.ts';
import type { RunHandle } from './handle.ts';
import type { LoopDetector } from './loop-detector.ts';
import type { Tool } from './tool.ts';

export type Answer = { ok: true; value: unknown } | { ok: false; error: string };

/** Of each text in a call's arguments or result, and of all of either. */
const LOGGED_TEXT_CHARS = 4000;
const LOGGED_CHARS = 12_000;
const SETTLE_MS = 10_000;

/** A run's tools. Every call, by MCP or stdio, passes the same lease, policy and budget checks here. */
export class ToolRegistry {
  readonly #run: RunHandle;
  readonly #tools: Tool[];
  readonly #loop: LoopDetector;
  readonly #pending = new Set<Promise<unknown>>();

  constructor(run: RunHandle, tools: Tool[], loop: LoopDetector) {
    this.#run = run;
    this.#tools = tools;
    this.#loop = loop;
  }

  /** The tools that the agent's policy allows. */
  list(): Tool[] {
    return this.#tools.filter((tool) => allows(this.#run.grant.agent.policy, tool));
  }

  /** An agent's call: logged, audited and counted towards the loop budget. It never throws. */
  async call(name: string, args: unknown): Promise<Answer> {
    const late = this.#run.ending !== undefined;
    let answer: Answer;
    try {
      answer = { ok: true, value: (await this.invoke(name, args)) ?? null };
    } catch (error) {
      answer = {
        ok: false,
        error: `${error instanceof ApiError ? error.code : 'tool_failed'}: ${messageOf(error)}`,
      };
    }
    if (late) return answer;
    // An unknown name is text written by the agent, which the audit log must not hold.
    this.record(
      this.#find(name)?.name ?? 'unknown',
      args,
      answer.ok ? answer.value : answer.error,
      answer.ok,
    );
    return answer;
  }

  /** Runs a tool if the agent may. */
  invoke(name: string, args: unknown): unknown {
    const run = this.#run;
    run.checkLease();
    const tool = this.#find(name);
    if (!tool) {
      const names = this.list().map((each) => each.name);
      throw new ApiError(
        'not_found',
        `There is no tool "${name}". Unknown tools are refused; there are: ${names.join(', ')}.`,
      );
    }
    if (!allows(run.grant.agent.policy, tool))
      throw new ApiError('permission_denied', `Your policy does not allow ${name}.`);
    if (tool.priced && ['hard', 'catastrophic'].includes(run.budget.view().breach)) {
      throw new ApiError(
        'budget_exceeded',
        'Too little budget is left for a priced tool. Wrap up, or ask for a top-up.',
      );
    }
    if (!tool.essential && this.#pending.size >= LIMITS.toolCallsAtOnce) {
      throw new ApiError(
        'rate_limited',
        `${LIMITS.toolCallsAtOnce} calls are under way, which is the limit. Wait for their answers.`,
      );
    }
    const result = tool.run(run, args);
    if (result instanceof Promise) {
      const done: Promise<unknown> = result.catch(() => {}).then(() => this.#pending.delete(done));
      this.#pending.add(done);
    }
    return result;
  }

  /** `stripe.create_invoice` is `stripe_create_invoice`, which model APIs need since they take no dot. */
  #find(name: string): Tool | undefined {
    const exact = this.#tools.find((tool) => tool.name === name);
    return exact ?? this.#tools.find((tool) => foldTool(tool.name) === foldTool(name));
  }

  /** Lets pending calls finish while the lease is still valid, such as a comment just before a verdict. */
  async settled(): Promise<void> {
    if (this.#pending.size) await settlesWithin(Promise.all(this.#pending), SETTLE_MS);
  }

  /** Notes a call that has been made, here or by the runtime itself. Only its name leaves the machine. */
  record(name: string, args: unknown, result: unknown, ok: boolean): void {
    const run = this.#run;
    // Secrets go first, since one that had been cut in two would not be found.
    const shorten = (_: string, part: unknown) =>
      typeof part === 'string' && part.length > LOGGED_TEXT_CHARS
        ? withoutMiddle(run.secrets.text(part))
        : part;
    const show = (value: unknown) =>
      truncate(run.secrets.text(JSON.stringify(value, shorten) ?? ''), LOGGED_CHARS);
    run.log.write('tool', `${name} ${show(args)} ${ok ? '→' : 'failed:'} ${show(result)}`);
    void run.report({ type: 'tool_call', tool: identifier.safeParse(name).data ?? 'unknown', ok });
    if (name !== 'report_progress' || !ok) this.#loop.called(name, args, result);
  }
}

/** A command's output says at its end how it went. */
function withoutMiddle(text: string): string {
  const [half, cut] = [LOGGED_TEXT_CHARS / 2, text.length - LOGGED_TEXT_CHARS];
  if (cut <= 0) return text;
  return `${text.slice(0, half)}\n… ${cut} characters left out …\n${text.slice(-half)}`.toWellFormed();
}

export function allows(
  { allowTools, denyTools }: AgentPolicy,
  { name, essential }: Pick<Tool, 'name' | 'essential'>,
): boolean {
  const matches = (pattern: string) => toolMatches(pattern, name);
  // A stored policy may hold a misspelt name, which must still deny the tool that it was meant for.
  const denies = (pattern: string) =>
    matches(pattern) ||
    (!toolsMatching([pattern], [...RUNNER_TOOLS, ...CLAUDE_TOOLS]).length &&
      toolsMeantBy(pattern, RUNNER_TOOLS).includes(name));
  return essential === true || ((allowTools?.some(matches) ?? true) && !denyTools.some(denies));
}
