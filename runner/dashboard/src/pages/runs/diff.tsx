import type { Run } from '@company-agents/shared/contract/runs';
import { open } from '../../api/client.ts';
import { useCompanyId, useGet } from '../../api/queries.ts';
import { shortId } from '../../ui/format.ts';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { Changes } from '../diff/changes.tsx';

const AS_DIFF = { format: 'diff' } as const;

export function Diff({ run }: { run: Run }) {
  const companyId = useCompanyId();
  const task = useGet('tasks.get', { taskId: run.taskId });
  if (run.status === 'running') return <Nothing>The diff is ready when the run ends.</Nothing>;
  return (
    <Loaded query={task}>
      {({ workflowRunId }) =>
        workflowRunId ? (
          <>
            <p className="muted small">
              A step shares its workspace, so this is the work of every step so far.
            </p>
            <WorkspaceDiff id={run.id} />
          </>
        ) : (
          <Changes
            command={`run patch ${shortId(run.id)}`}
            read={() => open(companyId, 'runs.patch', { runId: run.id, query: AS_DIFF })}
          />
        )
      }
    </Loaded>
  );
}

/** The work in the workspace of a run or of a workflow run. It is read again when `asOf` changes. */
export function WorkspaceDiff({ id, asOf }: { id: string; asOf?: string }) {
  const companyId = useCompanyId();
  return (
    <Changes
      command={`workspace patch ${shortId(id)}`}
      asOf={asOf}
      read={() => open(companyId, 'workspaces.patch', { workspaceId: id, query: AS_DIFF })}
    />
  );
}
