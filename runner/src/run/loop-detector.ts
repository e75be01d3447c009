import { createHash } from 'node:crypto';
import type { LoopBudget } from '@company-agents/shared/contract/companies';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import { formatUsd } from '@company-agents/shared/money/dollars';

/** How often one call may give one result before that counts as a loop. */
const REPEATS = 20;
const WARNING_SHARE = 0.8;
/** File times come from a coarser clock than ours. */
const CLOCK_SLACK_MS = 20;

export interface LoopHooks {
  workspaceChangedSince(time: number): Promise<boolean>;
  warn(message: string): void;
  trip(message: string): void;
}

/** The loop budget: what a run may use with neither a progress report nor a change in its workspace. */
export class LoopDetector {
  readonly #budget: LoopBudget;
  readonly #hooks: LoopHooks;
  #stretch = newStretch();
  #checking: Promise<void> | undefined;

  constructor(budget: LoopBudget, hooks: LoopHooks) {
    this.#budget = budget;
    this.#hooks = hooks;
  }

  /** Pending while the workspace is being scanned. */
  get checking(): Promise<void> | undefined {
    return this.#checking;
  }

  progressed(): void {
    this.#stretch = newStretch();
  }

  called(tool: string, args: unknown, result: unknown): void {
    const stretch = this.#stretch;
    const { toolCalls } = this.#budget;
    const fingerprint = createHash('sha256')
      .update(JSON.stringify([tool, args, result]))
      .digest('base64');
    const repeats = (stretch.repeats.get(fingerprint) ?? 0) + 1;
    stretch.repeats.set(fingerprint, repeats);
    stretch.calls++;
    if (stretch.calls >= toolCalls) this.#suspect(`${stretch.calls} tool calls`);
    else if (repeats >= REPEATS) this.#suspect(`the same ${tool} call with the same result ${repeats} times`);
    else if (stretch.calls === Math.floor(toolCalls * WARNING_SHARE)) {
      this.#hooks.warn(
        `${stretch.calls} tool calls since your last progress report. Report progress, or be stopped at ${toolCalls}.`,
      );
    }
  }

  spent(micros: number, tokens: number): void {
    const stretch = this.#stretch;
    const budget = this.#budget;
    stretch.micros += micros;
    stretch.tokens += tokens;
    if (budget.usd !== null && stretch.micros >= usdToMicros(budget.usd))
      this.#suspect(`${formatUsd(budget.usd)} spent`);
    else if (budget.tokens !== null && stretch.tokens >= budget.tokens)
      this.#suspect(`${budget.tokens} tokens spent`);
  }

  /** The workspace is scanned only here, so a productive run pays for one scan per hundred calls. */
  #suspect(evidence: string): void {
    const stretch = this.#stretch;
    this.#checking ??= this.#hooks.workspaceChangedSince(stretch.since).then((changed) => {
      this.#checking = undefined;
      if (stretch !== this.#stretch) return;
      if (changed) this.progressed();
      else
        this.#hooks.trip(
          `The loop budget is spent: ${evidence}, with no progress report and no change in the workspace.`,
        );
    });
  }
}

function newStretch() {
  return {
    since: Date.now() - CLOCK_SLACK_MS,
    calls: 0,
    micros: 0,
    tokens: 0,
    repeats: new Map<string, number>(),
  };
}
