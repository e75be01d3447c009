import type { stepBrief } from '@company-agents/shared/contract/steps';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { ancestorsOf } from '@company-agents/shared/workflows/graph';
import type { Database } from '../../kernel/context.ts';
import { findById, getById, iso } from '../../kernel/records.ts';
import { approvals } from '../../store/tables/approvals.ts';
import { tasks } from '../../store/tables/tasks.ts';
import { routines, type StepRow, workflowVersions } from '../../store/tables/workflows.ts';
import { dataOf, getWorkflowRun, planOf, stepsOf } from '../../store/workflows.ts';

/** The sealed parts that a runner makes a step from: the version, the trigger, and what came before. */
export function stepBriefFor(
  db: Database,
  { id, index, attempt, workflowRunId }: StepRow,
): Wire<typeof stepBrief> {
  const run = getWorkflowRun(db, workflowRunId);
  const version = run.versionId ? getById(db, workflowVersions, run.versionId, 'workflow version') : null;
  const routine = version ? null : getById(db, routines, run.ownerId, 'routine');
  const data = dataOf(db, run.id);
  const ancestors = ancestorsOf(planOf(db, run).steps, index);
  return {
    id,
    index,
    attempt,
    workflowRunId,
    workspaceId: run.workspaceId,
    version: version && { id: version.id, definition: version.definition, files: version.files },
    routine: routine && {
      id: routine.id,
      title: routine.title,
      description: routine.description,
      work: routine.work,
    },
    request:
      data?.inputs && data.files ? { inputs: data.inputs, payload: data.payload, files: data.files } : null,
    trigger: {
      source: run.source,
      firedAt: iso(run.firedAt),
      event: run.event,
      sealedBody: data?.sealedBody ?? null,
    },
    earlier: stepsOf(db, run.id)
      .filter((step) => ancestors.has(step.index))
      .map((step) => ({
        id: step.id,
        index: step.index,
        attempt: step.attempt,
        status: step.status,
        output: findById(db, tasks, step.id)?.output ?? null,
        checkpoint: step.checkpoint,
        decision: findById(db, approvals, step.id)?.decision ?? null,
      })),
  };
}
