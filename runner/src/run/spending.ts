import { newId } from '@company-agents/shared/contract/common';
import type { Charge } from '@company-agents/shared/contract/costs';
import { formatMicros, formatUsd } from '@company-agents/shared/money/amounts';
import { totalTokens } from '@company-agents/shared/money/usage';
import type { Envelope } from '@company-agents/shared/wire/grant';
import type { Notice } from '../adapters/sdk/events.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Breach, type BudgetView, EnvelopeUsage } from './envelope.ts';
import type { RunHandle } from './handle.ts';
import type { LoopDetector } from './loop-detector.ts';

/** A grace period for an already paid-for verdict to arrive. No further model call is allowed in it. */
const FINISHING_MS = 5000;

interface Spender extends Pick<RunHandle, 'grant' | 'report' | 'log' | 'end' | 'ending'> {
  loop: LoopDetector;
  notify(notice: Notice): void;
  tryWriting(write: (workspace: Workspace) => void): void;
}

/** Books a run's costs and holds it to its envelope. */
export class Spending {
  readonly #run: Spender;
  readonly #usage: EnvelopeUsage;
  #announced: Breach = 'none';
  #finishing: NodeJS.Timeout | undefined;

  constructor(run: Spender) {
    this.#run = run;
    this.#usage = new EnvelopeUsage(run.grant.envelope);
  }

  view(): BudgetView {
    return this.#usage.view();
  }

  /** `finishing` says that these charges paid for the call that ends the task. */
  charge(charges: Charge[], finishing = false): void {
    const run = this.#run;
    if (!charges.length) return;
    this.#usage.add(charges);
    for (const charge of charges) {
      void run.report({ type: 'cost', id: newId(), charge });
      const { name, kind, micros, usage, estimated } = charge;
      const flag = estimated ? ' (no price is known for it, so this is the cautious rate)' : '';
      run.log.write('system', `Cost: ${formatMicros(micros)} for ${name ?? kind}${flag}`);
      run.loop.spent(micros, totalTokens(usage));
    }
    this.#enforce(finishing);
  }

  setEnvelope(envelope: Envelope): void {
    this.#usage.envelope = envelope;
    this.#enforce(false);
  }

  #enforce(finishing: boolean): void {
    const run = this.#run;
    const budget = this.view();
    if (budget.breach === 'catastrophic') {
      const kill = () => run.end({ outcome: 'budget', error: describeSpent(budget) }, 'kill');
      if (finishing && !this.#finishing && !run.ending)
        this.#finishing = setTimeout(kill, FINISHING_MS).unref();
      else kill();
    } else if (budget.breach !== this.#announced) {
      run.log.write(
        'system',
        `Budget breach: ${budget.breach}, with ${formatUsd(budget.remaining.usd)} left.`,
      );
      run.notify({ type: 'budget_update', ...budget });
    }
    this.#announced = budget.breach;
    run.tryWriting((workspace) => workspace.writeContext('budget.json', budget));
  }
}

function describeSpent({ usd, tokens, spent }: BudgetView): string {
  const figures =
    spent.usd >= usd ? `${formatUsd(spent.usd)} of ${formatUsd(usd)}` : `${spent.tokens} of ${tokens} tokens`;
  return `The run's envelope is spent: ${figures}.`;
}
