import type { Notify } from '../base/notices.ts';
import type { Home } from '../base/paths.ts';
import type { LiveConfig } from '../config/live.ts';
import type { Supervisor } from '../host/processes/supervisor.ts';
import type { Plane } from '../link/plane.ts';
import type { MeterHost } from './metering.ts';
import type { OutageBackoff } from './outage-backoff.ts';
import type { Equip } from './setup.ts';

/** What the machine hands a run. */
export interface RunHost {
  home: Home;
  config: LiveConfig;
  plane: Plane;
  supervisor: Supervisor;
  gatewayUrl: string;
  meter: MeterHost;
  notify: Notify;
  workspacePath: string;
  /** Creates or restores the workspace. It may end the run. */
  openWorkspace: Equip;
  /** Applied in order once the workspace exists. */
  equipment: Equip[];
  outageBackoff: OutageBackoff;
  onDiskFull(error: unknown): void;
  onRateLimited(resetsAt: number | undefined): void;
}
