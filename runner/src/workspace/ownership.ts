import { ApiError } from '@company-agents/shared/errors';
import type { Grant } from '@company-agents/shared/wire/grant';
import type { Home } from '../base/paths.ts';
import { cloneFile } from './clone-record.ts';
import { workspaceFiles } from './records.ts';
import { runFiles } from './run-records.ts';

/** A workspace's id is only what the control plane claims. Local records say whose work is in it. */
export function checkWorkspaceIsOwn(
  home: Home,
  companyId: string,
  { step, workspaceId, taskId, runId, work }: Grant,
): void {
  const id = step?.version ? step.workspaceId : work?.repository ? taskId : workspaceId;
  const shared = workspaceFiles(home, id).read();
  const sharedFits =
    !shared ||
    (step?.version &&
      shared.companyId === companyId &&
      shared.workflowRunId === step.workflowRunId &&
      shared.remote?.url === step.version.definition.repository?.url);
  const runsFit = [...new Set([id, runId])].every((each) => {
    const earlier = runFiles(home, each).read();
    return !earlier || (earlier.companyId === companyId && earlier.taskId === taskId);
  });
  const clonesFit = [...new Set([id, runId])].every((each) => {
    const clone = cloneFile(home, each).read();
    return !clone || (clone.companyId === companyId && (clone.taskId === taskId || (shared && each === id)));
  });
  if (!sharedFits || !runsFit || !clonesFit)
    throw new ApiError('seal_broken', 'The grant names the workspace of other work.');
}
