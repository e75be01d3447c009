import { join } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { tryLock } from '../../base/file-lock.ts';
import type { Home } from '../../base/paths.ts';
import type { IntegrationConfig } from '../../config/integrations.ts';
import { Supervisor } from '../../host/processes/supervisor.ts';
import type { SecretStore } from '../../vault/secrets.ts';
import { Place, SHARED } from '../services/place.ts';
import { Connection } from './connection.ts';
import { endpointOf, runVariables } from './endpoint.ts';
import { type Offered, offeredTools, reasonOf } from './terms.ts';

const LOCK = 'integration-check';
const LOCK_WAIT_MS = 30_000;

/** Starts an integration outside any run, and asks it for its tools. It calls none. */
export async function checkIntegration(
  home: Home,
  store: SecretStore,
  name: string,
  config: IntegrationConfig,
): Promise<{ offered: Offered[]; warnings: string[] }> {
  await using stack = new AsyncDisposableStack();
  if (!stack.use(tryLock(home, LOCK, LOCK_WAIT_MS)))
    throw new UserError('Another check is running. Try again.');
  const supervisor = stack.use(await Supervisor.start(join(home.processes, LOCK)));
  const place = new Place(home, SHARED, `check-${name}`);
  stack.defer(() => place.log.close());
  const id = crypto.randomUUID();
  const standIn = {
    workspacePath: place.folder,
    companyId: id,
    taskId: id,
    runId: id,
    agent: { id, slug: 'check' },
  };
  const variables = runVariables(config, standIn);
  const endpoint = await endpointOf(config, {
    store,
    variables,
    onSecret: (value) => place.secrets.add(value),
  });
  const options = { timeout: config.timeoutSec * 1000 };
  try {
    const connection = await Connection.open(endpoint, supervisor, place, options);
    stack.defer(() => connection.stop());
    return offeredTools(name, config, await connection.tools(options));
  } catch (error) {
    const log = config.type === 'http' ? '' : `\nIts output is in ${place.logPath}`;
    throw new UserError(`"${name}" did not start: ${place.secrets.text(reasonOf(error))}${log}`);
  }
}
