import type { Reason } from '@company-agents/shared/contract/common';
import type { workflowRun, workflowRunDetail } from '@company-agents/shared/contract/workflow-runs';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import type { Context } from '../kernel/context.ts';
import { findById, iso, isoOrNull } from '../kernel/records.ts';
import { traitsOf } from '../policy/wait-reasons.ts';
import { tasks } from '../store/tables/tasks.ts';
import { type WorkflowRunRow, workflows } from '../store/tables/workflows.ts';
import { spentByRun } from '../store/totals.ts';
import { dataOf, getWorkflowRun, outlineOf, planOf, stepsOf } from '../store/workflows.ts';
import { taskViewer } from './task-view.ts';

type Detail = Wire<typeof workflowRunDetail>;

const QUEUED = { code: 'concurrency', message: 'It waits for earlier runs to end.' };

export function workflowRunViewer(ctx: Context): (run: WorkflowRunRow) => Detail {
  const { db } = ctx;
  const viewTask = taskViewer(ctx);
  const unprepared: Reason = ctx.presence.online().length
    ? { code: 'queued', message: 'It is about to start.' }
    : { code: 'no_runner', message: 'No machine is connected.' };

  return (run) => {
    const outline = run.versionId ? outlineOf(db, run.versionId) : undefined;
    const rows = stepsOf(db, run.id);
    let blocked: Reason | undefined;
    const steps = (outline?.plan ?? planOf(db, run)).steps.map(
      ({ agentId, needs }, index): Detail['steps'][number] => {
        const row = rows[index];
        const kind = agentId || !outline ? 'agent' : 'gate';
        const taskRow = row && findById(db, tasks, row.id);
        const task = taskRow && viewTask(taskRow);
        const reason = task?.status === 'blocked' ? task.statusReason : null;
        if (reason && (traitsOf(reason)?.outOfMoney || reason.code === 'budget_loop')) blocked ??= reason;
        const error = row?.error ?? (row?.status === 'failed' && task?.error);
        const approvalId = kind === 'gate' && row?.startedAt ? row.id : null;
        const asked = row?.status === 'waiting' && {
          code: 'gate',
          message: `It waits for a person: company-agents approval approve ${row.id.slice(0, 8)}`,
        };
        return {
          stepId: outline?.stepIds[index] ?? null,
          index,
          kind,
          agentId,
          needs,
          status: row?.status ?? 'pending',
          statusReason:
            asked || (row?.status === 'due' ? unprepared : (row?.statusReason ?? task?.statusReason ?? null)),
          taskId: task?.id ?? null,
          approvalId,
          startedAt: isoOrNull(row?.startedAt ?? null),
          finishedAt: isoOrNull(row?.finishedAt ?? null),
          output: task?.output ?? null,
          checkpoint: row?.checkpoint ?? null,
          failure: row && error ? { id: row.id, error } : null,
        };
      },
    );
    return {
      id: run.id,
      workflowId: outline ? run.ownerId : null,
      workflowName: findById(db, workflows, run.ownerId)?.name ?? null,
      routineId: outline ? null : run.ownerId,
      versionId: run.versionId,
      version: outline?.number ?? null,
      ...standingOf(run, steps, blocked),
      source: run.source,
      triggerId: run.triggerId,
      firedAt: iso(run.firedAt),
      coalescedIntoRunId: run.coalescedIntoRunId,
      runnerId: run.runnerId,
      workspaceId: run.workspaceId,
      keep: run.keep,
      costUsd: microsToUsd(spentByRun(db, run.id).micros),
      inputs: null,
      steps,
      createdBy: run.createdBy,
      createdAt: iso(run.createdAt),
      finishedAt: isoOrNull(run.finishedAt),
    };
  };
}

function standingOf(
  run: WorkflowRunRow,
  steps: Detail['steps'],
  blocked?: Reason,
): Pick<Detail, 'status' | 'statusReason'> {
  if (run.status === 'queued') return { status: 'queued', statusReason: QUEUED };
  if (run.status !== 'running') return { status: run.status, statusReason: run.statusReason };
  if (blocked) return { status: 'blocked', statusReason: blocked };
  const working = steps.find(({ status }) => status === 'running' || status === 'due');
  const gate = steps.find(({ status }) => status === 'waiting');
  return {
    status: working || !gate ? 'running' : 'waiting',
    statusReason: (working ?? gate)?.statusReason ?? null,
  };
}

export function viewWorkflowRun(ctx: Context, id: string): Detail {
  return {
    ...workflowRunViewer(ctx)(getWorkflowRun(ctx.db, id)),
    inputs: dataOf(ctx.db, id)?.inputs ?? null,
  };
}

/** For a list, which would be too large with every output in it. */
export function withoutContent({ inputs: _, steps, ...run }: Detail): Wire<typeof workflowRun> {
  return { ...run, steps: steps.map(({ output: _, checkpoint: __, failure: ___, ...step }) => step) };
}
