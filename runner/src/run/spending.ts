import { newId } from '@company-agents/shared/contract/common';
import type { Charge } from '@company-agents/shared/contract/costs';
import type { CallNeeds } from '@company-agents/shared/contract/metering';
import { formatMicros } from '@company-agents/shared/money/amounts';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { totalTokens } from '@company-agents/shared/money/usage';
import type { Envelope } from '@company-agents/shared/wire/grant';
import type { Notice } from '../adapters/sdk/events.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Amounts, amountsOf, type Breach, type BudgetView, EnvelopeUsage, minus } from './envelope.ts';
import type { RunHandle } from './handle.ts';
import type { LoopDetector } from './loop-detector.ts';

/** A grace period for an already paid-for verdict to arrive. No further model call is allowed in it. */
const FINISHING_MS = 5000;

interface Spender extends Pick<RunHandle, 'grant' | 'report' | 'log' | 'end' | 'ending' | 'frozen'> {
  loop: LoopDetector;
  notify(notice: Notice): void;
  tryWriting(write: (workspace: Workspace) => void): void;
}

export interface Funds {
  /** The task's whole budget. */
  budget: Amounts;
  /** What the run has not spent. */
  left: Amounts;
  /** What of that is not reserved. It is absent while nothing is. */
  free: Amounts | undefined;
}

/** Why the meter stopped a run that had money left, and what a next run would need. */
export interface Shortfall {
  error: string;
  needs(leftAtEnd: Amounts): CallNeeds;
}

/** Books a run's costs and holds it to its envelope. */
export class Spending {
  readonly #run: Spender;
  readonly #usage: EnvelopeUsage;
  readonly #reserved = new Set<Amounts>();
  #changed = Promise.withResolvers<void>();
  #pauses = 0;
  #shortfall: Shortfall | undefined;
  #deferred: Shortfall | undefined;
  #announced: Breach = 'none';
  #finishing: NodeJS.Timeout | undefined;

  constructor(run: Spender) {
    this.#run = run;
    this.#usage = new EnvelopeUsage(run.grant.envelope);
  }

  view(): BudgetView {
    return this.#usage.view();
  }

  get funds(): Funds {
    const { left, envelope } = this.#usage;
    const free = this.#reserved.size ? [...this.#reserved].reduce(minus, left) : undefined;
    return { budget: amountsOf(this.#run.grant.taskBudget ?? envelope), left, free };
  }

  get available(): Amounts {
    const { free, left } = this.funds;
    return free ?? left;
  }

  /** True while no model call may start, because a part of the envelope is being given away. */
  get paused(): boolean {
    return this.#pauses > 0;
  }

  /** What the model call that stopped the run needs, if one did. */
  get needs(): CallNeeds | undefined {
    return this.#shortfall?.needs(this.#usage.left);
  }

  /** `finishing` says that these charges paid for the call that ends the task. */
  charge(charges: Charge[], finishing = false): void {
    if (!charges.length) return;
    this.#usage.add(charges);
    for (const charge of charges) this.#book(newId(), charge);
    this.#enforce(finishing);
  }

  /** Books a metered call. Its answer may hold a verdict, and the meter lets no unpaid call follow it. */
  chargeCall(id: string, charge: Charge): void {
    this.#usage.add([charge]);
    this.#book(id, charge);
    this.#enforce(true);
  }

  /** Sets money aside for a model call or a download, until the returned function is called. */
  reserve(amounts: Amounts): () => void {
    this.#reserved.add(amounts);
    return () => {
      this.#reserved.delete(amounts);
      this.wakeWaiters();
    };
  }

  /** Runs `giveAway` once nothing is reserved, and starts no model call meanwhile. */
  async withNothingReserved<Result>(giveAway: () => Promise<Result>): Promise<Result> {
    this.#pauses++;
    try {
      while (this.#reserved.size) await this.changed();
      return await giveAway();
    } finally {
      this.#pauses--;
      this.wakeWaiters();
    }
  }

  /** Ends the run because the money left cannot pay for a whole answer. */
  stopShort(shortfall: Shortfall): void {
    const run = this.#run;
    this.#deferred = undefined;
    if (run.ending) return;
    this.#shortfall = shortfall;
    // A frozen run holds no lease, so it must not be woken to be stopped.
    run.end({ outcome: 'budget', error: shortfall.error }, run.frozen ? 'kill' : 'stop');
  }

  /** Lets the run go on until `stopIfDeferred`. From now on it can only end as `budget`, or be stopped from outside. */
  deferStop(shortfall: Shortfall): void {
    this.#deferred ??= shortfall;
  }

  stopIfDeferred(): void {
    if (this.#deferred) this.stopShort(this.#deferred);
  }

  /** Settles when a call that waits should look again. */
  changed(): Promise<void> {
    return this.#changed.promise;
  }

  wakeWaiters(): void {
    this.#changed.resolve();
    this.#changed = Promise.withResolvers();
  }

  setEnvelope(envelope: Envelope): void {
    this.#usage.envelope = envelope;
    this.#enforce(false);
    this.wakeWaiters();
  }

  #book(id: string, charge: Charge): void {
    const run = this.#run;
    void run.report({ type: 'cost', id, charge });
    const { name, kind, micros, usage, estimated } = charge;
    const flag = estimated ? ' (a cautious estimate: its price or its usage is not known)' : '';
    run.log.write('system', `Cost: ${formatMicros(micros)} for ${name ?? kind}${flag}`);
    run.loop.spent(micros, totalTokens(usage));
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
