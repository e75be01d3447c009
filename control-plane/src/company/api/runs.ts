import { meteringOf } from '@company-agents/shared/contract/metering';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import { usageOf } from '@company-agents/shared/money/usage';
import { equalsIfGiven, getByPrefix, iso, isoOrNull, listPage } from '../kernel/records.ts';
import { CapacitySnapshot } from '../policy/capacity.ts';
import { listReports } from '../store/reports.ts';
import { type RunRow, type reports, runners, runs } from '../store/tables/leases.ts';
import { getTaskByRef } from '../store/tasks.ts';
import type { Handlers } from './route-handlers.ts';

export const leaseHandlers = {
  'runs.list'({ db }, { query }) {
    const filters = [
      equalsIfGiven(runs.taskId, query.taskId),
      equalsIfGiven(runs.agentId, query.agentId),
      equalsIfGiven(runs.status, query.status),
    ];
    return listPage(db, runs, query, 'newest first', ...filters).map(runView);
  },

  'runs.get': ({ db }, { params }) => runView(getByPrefix(db, runs, params.runId, 'run')),

  'runs.reports'({ db }, { params, query }) {
    const run = getByPrefix(db, runs, params.runId, 'run');
    return listReports(db, { taskId: run.taskId, runId: run.id }, query).map(reportView);
  },

  'tasks.reports'({ db }, { params, query }) {
    return listReports(db, { taskId: getTaskByRef(db, params.taskId).id }, query).map(reportView);
  },

  'runners.list'(ctx) {
    const capacity = new CapacitySnapshot(ctx);
    const online = new Set(capacity.online.map(({ id }) => id));
    return ctx.db
      .select()
      .from(runners)
      .all()
      .map(({ id, offer, lastSeenAt }) => ({
        id,
        ...offer,
        online: online.has(id),
        activeRuns: capacity.loadOf(id),
        lastSeenAt: iso(ctx.presence.lastContact(id) ?? lastSeenAt),
      }));
  },
} satisfies Partial<Handlers>;

function reportView({ seq: _, createdAt, ...report }: Omit<typeof reports.$inferSelect, 'earlier'>) {
  return { ...report, createdAt: iso(createdAt) };
}

function runView(run: RunRow) {
  const { id, taskId, agentId, runnerId, status, outcome, error, fencingToken, stage } = run;
  const meteringReason = run.meteringReason ?? 'adapter';
  return {
    id,
    taskId,
    agentId,
    runnerId,
    status,
    outcome,
    error,
    fencingToken,
    stage,
    budgetUsd: microsToUsd(run.envelopeMicros),
    costUsd: microsToUsd(run.spentMicros),
    usage: usageOf(run),
    metering: meteringOf(meteringReason),
    meteringReason,
    startedAt: iso(run.createdAt),
    endedAt: isoOrNull(run.endedAt),
  };
}
