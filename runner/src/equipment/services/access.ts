import type { Supervisor } from '../../host/processes/supervisor.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import type { ServicePool } from './pool.ts';

/** What a service needs to join one run. */
export interface ServiceAccess {
  pool: ServicePool;
  supervisor: Supervisor;
  setup: RunSetup;
  run: RunHandle;
}
