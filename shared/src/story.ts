// What happened on a task, in order. The dashboard loads this, so it declares no schema.
import type { Call, Result } from './api/routes.ts';
import type { Approval } from './contract/approvals.ts';
import type { Author } from './contract/common.ts';
import { readAll } from './contract/paging.ts';
import type { Outcome, Run } from './contract/runs.ts';
import type { Task } from './contract/tasks.ts';

type Comment = Result<'comments.list'>[number];
type Report = Result<'tasks.reports'>[number];

/** A task's records. Comments and reports are oldest first, and the others newest first, as their routes list them. */
export interface StoryParts {
  task: Task;
  comments: Comment[];
  reports: Report[];
  approvals: Approval[];
  runs: Run[];
}

export type StoryEvent = { key: string; at: string; by: Author } & (
  | { kind: 'created' }
  | { kind: 'run_started'; run: Run }
  | { kind: 'progress'; summary: string; report: Report }
  | { kind: 'comment'; comment: Comment }
  /** A question or a request for a decision. `answered` follows once a person has decided it. */
  | { kind: 'asked'; approval: Approval }
  | { kind: 'answered'; approval: Approval }
  | { kind: 'run_ended'; run: Run }
  /** The task's own ending. Its status, output and error say how it went. */
  | { kind: 'finished' }
);

const SYSTEM: Author = { type: 'system', id: null };
const agent = (id: string | null | undefined): Author => (id ? { type: 'agent', id } : SYSTEM);

export async function readStoryParts(call: Call, task: Task): Promise<StoryParts> {
  const taskId = task.id;
  const [comments, reports, approvals, runs] = await Promise.all([
    readAll((query) => call('comments.list', { taskId, query })),
    readAll((query) => call('tasks.reports', { taskId, query })).catch((error) => {
      if (error.code !== 'version_mismatch') throw error;
    }),
    readAll((page) => call('approvals.list', { query: { ...page, taskId } })),
    readAll((page) => call('runs.list', { query: { ...page, taskId } })),
  ]);
  return { task, comments, reports: reports ?? (await reportsOf(call, runs)), approvals, runs };
}

/** A control plane of 0.1.0 lists reports only by run. */
async function reportsOf(call: Call, runs: Run[]): Promise<Report[]> {
  const ofRun = ({ id: runId }: Run) => readAll((query) => call('runs.reports', { runId, query }));
  return (await Promise.all(runs.toReversed().map(ofRun))).flat();
}

/** Merges a task's records into one list of events, oldest first. */
export function tellStory({ task, comments, reports, approvals, runs }: StoryParts): StoryEvent[] {
  const agentOfRun = new Map(runs.map(({ id, agentId }) => [id, agentId]));
  // One command stamps all that it does with one time, so events at the same time stay in the order of cause and effect.
  const order = new Map(runs.toReversed().map(({ id }, index) => [id, index]));
  const placed: [event: StoryEvent, runId?: string | null][] = [];
  const add = (event: StoryEvent, runId?: string | null) => placed.push([event, runId]);

  add({ kind: 'created', key: task.id, at: task.createdAt, by: task.createdBy });
  for (const run of runs)
    add({ kind: 'run_started', key: run.id, at: run.startedAt, by: agent(run.agentId), run }, run.id);
  for (const report of reports) {
    const { id: key, createdAt: at, runId, progress } = report;
    if (!progress?.summary && !('unreadable' in report)) continue;
    const by = agent(agentOfRun.get(runId));
    add({ kind: 'progress', key, at, by, summary: progress?.summary ?? '', report }, runId);
  }
  for (const comment of comments)
    add(
      { kind: 'comment', key: comment.id, at: comment.createdAt, by: comment.author, comment },
      comment.runId,
    );
  for (const run of runs) {
    if (!run.endedAt) continue;
    add({ kind: 'run_ended', key: `${run.id} ended`, at: run.endedAt, by: agent(run.agentId), run }, run.id);
  }
  for (const approval of approvals.toReversed()) {
    const { id, status, createdAt, decidedAt, decidedBy, requestedByAgentId } = approval;
    const asking = runs.find(({ startedAt }) => startedAt <= createdAt);
    add({ kind: 'asked', key: id, at: createdAt, by: agent(requestedByAgentId), approval }, asking?.id);
    if (!decidedAt || (status !== 'approved' && status !== 'rejected')) continue;
    add({ kind: 'answered', key: `${id} answered`, at: decidedAt, by: decidedBy ?? SYSTEM, approval });
  }

  /** What a person does comes before the run that it starts, and after the request that it answers. */
  const turnOf = ([event, runId]: (typeof placed)[number]) =>
    order.get(runId ?? '') ??
    (event.kind === 'created' ? -1 : runs.filter(({ startedAt }) => startedAt < event.at).length - 0.5);
  const events = placed
    .sort((a, b) => Date.parse(a[0].at) - Date.parse(b[0].at) || turnOf(a) - turnOf(b))
    .map(([event]) => event);
  const { finishedAt } = task;
  if (finishedAt) {
    const later = events.findIndex(({ at }) => at > finishedAt);
    const finished: StoryEvent = { kind: 'finished', key: 'finished', at: finishedAt, by: SYSTEM };
    events.splice(later < 0 ? events.length : later, 0, finished);
  }
  return events;
}

const ENDINGS: Record<Outcome, string> = {
  completed: 'finished',
  failed: 'gave up',
  crash: 'stopped with no verdict',
  timeout: 'ran out of time',
  auth: 'was refused by its provider',
  setup: 'could not start',
  workspace: 'had trouble with its workspace',
  rework: 'has more to do',
  refused: 'was not started, since its brief did not open',
  kill: 'was stopped',
  lease_expired: 'was interrupted when its machine was lost',
  released: 'was handed back by its machine',
  rate_limited: "met its provider's rate limit",
  waiting: 'paused to wait',
  budget: 'ran out of budget',
  loop: 'was stopped for going round in circles',
};

/** How a run ended: what its agent did, or a whole clause for a check or a landing, which starts no agent. */
export function endingOf({ stage, outcome }: Run): string {
  const ending = outcome ? ENDINGS[outcome] : 'ended';
  if (!stage) return ending;
  if (outcome === 'completed') return stage === 'landing' ? 'Landing finished' : 'The check passed';
  return `${stage === 'landing' ? 'Landing' : 'The check'} ${outcome === 'rework' || outcome === 'failed' ? 'failed' : ending}`;
}
