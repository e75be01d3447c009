import type { Home } from '../../base/paths.ts';
import type { Scope } from '../../config/services.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import { type Instance, Keeper } from './keeper.ts';
import { Place, SHARED } from './place.ts';

/** How long a pooled service waits for another run before it stops. */
const IDLE_MS = 5 * 60_000;

interface Pooled {
  keeper: Keeper<Instance>;
  users: number;
  idle?: NodeJS.Timeout;
}

/** Hands runs their services: one of their own, or one that outlives them. */
export class ServicePool implements AsyncDisposable {
  readonly #pooled = new Map<string, Pooled>();
  readonly #home: Home;

  constructor(home: Home) {
    this.#home = home;
  }

  /** Call it while equipping the run. The service does not start until its first use. */
  keeperFor<Service extends Instance>(
    setup: RunSetup,
    run: RunHandle,
    name: string,
    scope: Scope,
  ): Keeper<Service> {
    const keeper = scope === 'run' ? this.#own(setup, run, name) : this.#shared(setup, name);
    run.log.write('system', `Given ${name}, which logs to ${keeper.place.logPath}`);
    return keeper as Keeper<Service>;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.allSettled([...this.#pooled.keys()].map((name) => this.#close(name)));
  }

  #own(setup: RunSetup, run: RunHandle, name: string): Keeper<Instance> {
    const keeper = new Keeper(new Place(this.#home, run.grant.runId, name, run.secrets));
    setup.resources.defer(() => keeper.close());
    return keeper;
  }

  #shared(setup: RunSetup, name: string): Keeper<Instance> {
    const pooled = this.#pooled.get(name) ?? {
      keeper: new Keeper(new Place(this.#home, SHARED, name)),
      users: 0,
    };
    this.#pooled.set(name, pooled);
    clearTimeout(pooled.idle);
    pooled.users++;
    setup.resources.defer(() => {
      if (!--pooled.users) pooled.idle = setTimeout(() => this.#close(name).catch(() => {}), IDLE_MS).unref();
    });
    return pooled.keeper;
  }

  async #close(name: string): Promise<void> {
    const pooled = this.#pooled.get(name);
    this.#pooled.delete(name);
    clearTimeout(pooled?.idle);
    await pooled?.keeper.close();
  }
}
