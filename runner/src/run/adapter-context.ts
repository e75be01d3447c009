import { join } from 'node:path';
import type { Grant } from '@company-agents/shared/wire/grant';
import type { RunContext } from '../adapters/sdk/adapter.ts';
import type { RunHandle } from './handle.ts';
import type { RunSetup } from './setup.ts';

const DEFAULT_HOLD_SEC = 900;

/** How long a held call waits for a person. */
export const holdSec = ({ agent }: Grant): number => agent.policy.approvalTimeoutSec ?? DEFAULT_HOLD_SEC;

/** What an adapter is told about its run, apart from the prompts. */
export function adapterContext(
  { companyId, grant, workspace }: Pick<RunHandle, 'companyId' | 'grant' | 'workspace'>,
  { heldActions, secrets, meter, repository }: RunSetup,
  { gatewayUrl, leaseToken }: { gatewayUrl: string; leaseToken: string },
): Omit<RunContext, 'instructions' | 'prompt'> {
  const { taskId, runId, fencingToken, agent } = grant;
  return {
    companyId,
    taskId,
    runId,
    fencingToken,
    leaseToken,
    mcpUrl: `${gatewayUrl}/mcp`,
    apiUrl: gatewayUrl,
    workspacePath: workspace.path,
    skillsPath: join(workspace.path, workspace.contextFolder, 'skills'),
    scratchPath: workspace.scratchPath,
    agent,
    repository,
    holds: heldActions.length
      ? { tools: heldActions.flatMap(({ tools }) => tools), timeoutSec: holdSec(grant) }
      : undefined,
    env: process.env,
    secrets,
    meter,
  };
}
