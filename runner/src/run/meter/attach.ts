import { newToken } from '@company-agents/shared/tokens';
import type { MeterPlan } from '../../adapters/credentials/plan.ts';
import type { PriceOverrides } from '../../config/prices.ts';
import type { RunHandle } from '../handle.ts';
import type { RunSetup } from '../setup.ts';
import { keysOf, replaceKeys, withoutKeys } from './keep-keys.ts';
import { Meter, type MeteredRun } from './meter.ts';
import type { MeterServer } from './server.ts';

/** How long a run that has ended waits for the usage of its calls under way. One that was stopped waits less. */
const USAGE_WAIT_MS = 60_000;
const STOPPED_WAIT_MS = 5000;
const STOPPED = ['kill', 'released', 'lease_expired'];

export interface MeterParts {
  server: MeterServer;
  /** The folder that records the calls under way. */
  journal: string;
  prices(): PriceOverrides;
}

/** Puts the meter between a run and its providers, until the run's processes are gone. */
export function attachMeter(
  { server, journal, prices }: MeterParts,
  plan: MeterPlan,
  setup: RunSetup,
  run: MeteredRun & Pick<RunHandle, 'secrets' | 'ending'>,
): void {
  const token = newToken('ca_model');
  const meter = new Meter(run, journal, prices);
  for (const secret of [token, ...keysOf(plan)]) run.secrets.add(secret);
  setup.resources.use(
    server.open(token, {
      meter,
      upstreams: plan.upstreams,
      hideKeys: (text) => replaceKeys(text, keysOf(plan), '[redacted]'),
      log: (message) => run.log.write('system', message),
    }),
  );
  setup.resources.defer(() =>
    meter.close(STOPPED.includes(run.ending?.outcome ?? '') ? STOPPED_WAIT_MS : USAGE_WAIT_MS),
  );
  // It comes first, so that the sandbox gets a command with no key in it.
  setup.wrappers.unshift((command) => withoutKeys(command, plan, token));

  const urls = Object.fromEntries(
    plan.upstreams.map(({ name }) => [name, `${server.url}/${encodeURIComponent(name)}`]),
  );
  const env = plan.upstreams.flatMap(({ name, urlVariable, keyVariable }) => [
    ...(urlVariable ? [[urlVariable, urls[name]]] : []),
    ...(keyVariable ? [[keyVariable, token]] : []),
  ]);
  setup.meter = { token, urls, env: Object.fromEntries(env) };
  setup.loopbackUrls.push(server.url);
}
