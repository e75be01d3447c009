import { messageOf } from '@company-agents/shared/errors';
import type { Scope } from '../../config/services.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import type { Tool } from '../../run/tool.ts';
import type { ServiceAccess } from './access.ts';
import { Bill } from './billing.ts';
import type { Instance, Keeper } from './keeper.ts';

interface Terms {
  scope?: Scope;
  usdPerMinute: number;
  usdPerGb?: number;
}

/** One run's use of one service: its instance, its billing and its tools. */
export class RunService<Service extends Instance> {
  readonly keeper: Keeper<Service>;
  readonly bill: Bill;
  /** Aborts when the run is over. */
  readonly signal: AbortSignal;
  readonly #run: RunHandle;
  readonly #setup: RunSetup;

  constructor({ pool, setup, run }: ServiceAccess, name: string, terms: Terms) {
    const { resources } = setup;
    this.#run = run;
    this.#setup = setup;
    this.bill = resources.use(new Bill(run, name, terms));
    this.keeper = pool.keeperFor(setup, run, name, terms.scope ?? 'run');
    this.signal = resources.adopt(new AbortController(), (controller) => controller.abort()).signal;
  }

  /** Gives the run these tools. Each call starts the service's clock, and goes in its log. */
  offer(...tools: Tool[]): void {
    this.#setup.tools.push(
      ...tools.map((tool) => ({ ...tool, run: (_: RunHandle, args: unknown) => this.#call(tool, args) })),
    );
  }

  async #call(tool: Tool, args: unknown): Promise<unknown> {
    const run = this.#run;
    const note = (outcome: string) =>
      this.keeper.place.log.write(
        'tool',
        run.secrets.text(`${tool.name} for run ${run.grant.runId}: ${outcome}`),
      );
    try {
      this.bill.startClock();
      const result = await tool.run(run, args);
      note('done');
      return result;
    } catch (error) {
      note(messageOf(error));
      throw error;
    }
  }
}
