import { describeMetering } from '@company-agents/shared/contract/metering';
import { type Lookup, type MeterPlan, planFor } from '../adapters/credentials/plan.ts';
import type { AdapterEntry } from '../adapters/entry.ts';
import { UserError } from '../base/errors.ts';
import type { LiveConfig } from '../config/live.ts';
import type { RunHandle } from './handle.ts';
import type { MeteredRun } from './meter/meter.ts';
import type { MeterServer } from './meter/server.ts';
import type { RunSetup } from './setup.ts';

/** The machine's one meter. Its code is loaded, and its port opened, when a run first needs it. */
export class MeterHost implements AsyncDisposable {
  readonly #config: LiveConfig;
  readonly #secrets: Lookup['secrets'];
  #server: Promise<MeterServer> | undefined;

  constructor(config: LiveConfig, secrets: Lookup['secrets']) {
    [this.#config, this.#secrets] = [config, secrets];
  }

  /** Set-up and check commands run the agent's code with no meter, and must not show it the key either. */
  keepKeysFromCommands(adapter: AdapterEntry, setup: RunSetup, run: RunHandle): void {
    setup.wrappers.push(async (command) => {
      // A fault in the runtime's settings is reported when its agent starts, and fails no check.
      const plan = setup.meter ? undefined : await this.#plan(adapter, run).catch(() => undefined);
      if (plan?.reason !== 'api_key') return command;
      const { keysOf, withoutKeyFiles } = await import('./meter/keep-keys.ts');
      for (const key of keysOf(plan)) run.secrets.add(key);
      return withoutKeyFiles(command, plan, '[redacted]');
    });
  }

  /** Meters a run where its credentials allow, and says which it has and why. */
  async equip(
    adapter: AdapterEntry,
    journal: string,
    setup: RunSetup,
    run: MeteredRun & RunHandle,
  ): Promise<void> {
    const { policy } = run.grant.agent;
    const plan = await this.#plan(adapter, run);
    const verdict = describeMetering(plan.reason);
    run.log.write('system', `Metering: ${verdict}`);
    // The control plane assumes this reason, which saves most scripts an event.
    if (plan.reason !== 'adapter') void run.report({ type: 'metering', reason: plan.reason });
    if (plan.reason !== 'api_key') {
      if (!policy.models) return;
      throw new UserError(
        `The agent is limited to named models, and only the meter can enforce that. ${verdict} Use an API key, or lift the limit with: company-agents agent update ${run.grant.agent.slug} --models none`,
      );
    }
    // A helper that fails ends the run here, with its cause.
    for (const { signIn } of plan.upstreams) await signIn?.headers();
    const { attachMeter } = await import('./meter/attach.ts');
    this.#server ??= import('./meter/server.ts').then(({ MeterServer }) => MeterServer.start());
    attachMeter(
      { server: await this.#server, journal, prices: () => this.#config.current.prices },
      plan,
      setup,
      run,
    );
  }

  #plan(adapter: AdapterEntry, { grant }: RunHandle): Promise<MeterPlan> {
    const { model, adapterConfig } = grant.agent;
    return planFor(adapter, this.#config.current, {
      env: process.env,
      secrets: this.#secrets,
      model: model ?? adapter.defaultModel,
      adapterConfig,
    });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    (await this.#server)?.[Symbol.dispose]();
  }
}
