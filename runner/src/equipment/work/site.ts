import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Home } from '../../base/paths.ts';
import { afterGrace } from '../../base/wait.ts';
import type { LiveConfig } from '../../config/live.ts';
import type { Forges } from '../../forge/forges.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import type { SecretStore } from '../../vault/secrets.ts';
import type { TrustStore } from '../../vault/trusted-commands.ts';
import type { Site } from '../../workspace/inspector.ts';
import { workspaceFiles } from '../../workspace/records.ts';

/** How long a run that was stopped from outside may go on saving its work. Its folder is kept in any case. */
const SAVING_GRACE_MS = 5000;

/** The parts of the machine that work needs. */
export interface WorkParts {
  home: Home;
  config: LiveConfig;
  supervisor: Supervisor;
  trust: TrustStore;
  secrets: SecretStore;
  forges: Forges;
  /** Settles once a run of this machine has saved its work. */
  whenSaved(runId: string): Promise<void> | undefined;
}

/** Has the runner's git work under a run's own sandbox. */
export async function siteOf(
  { home, supervisor, config }: WorkParts,
  setup: RunSetup,
  signal: AbortSignal,
): Promise<Site> {
  const tool = await setup.sandbox();
  return { home, supervisor, signal, sandbox: tool && { tool, config: config.current.sandbox } };
}

export const whileSaving = (run: RunHandle): AbortSignal => afterGrace(run.revoked, SAVING_GRACE_MS);

/** Whether a person has asked for the workspace to stay. */
export function isKept({ home }: WorkParts, { grant, workspace }: RunHandle): boolean {
  return grant.keep || existsSync(workspaceFiles(home, basename(workspace.path)).hold);
}
