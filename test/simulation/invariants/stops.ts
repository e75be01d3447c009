import { isOpen } from '../tables.ts';
import { isPerson, Violation } from '../world.ts';
import { atEachStart } from './starts.ts';

/** The stopped work that a task lies under, nearest first, as `{ id, what }`. */
export function stopsOver({ tables }, task) {
  const stops = [];
  const above = (each) => tables.task(each.parent_id ?? each.thread_id);
  for (let next = above(task); next; next = above(next))
    if (next.status === 'cancelled') stops.push({ id: next.id, what: 'a cancelled task' });
  // A routine's run is only its one task, which a person may retry by itself.
  const run = tables.find('workflow_runs', task.workflow_run_id);
  if (run?.version_id && (run.status === 'cancelled' || run.status === 'failed'))
    stops.push({ id: run.id, what: `a ${run.status} workflow run` });
  if (tables.find('workflows', task.workflow_id)?.deleted_at)
    stops.push({ id: task.workflow_id, what: 'a deleted workflow' });
  return stops;
}

/** Invariant 4: nothing starts or runs on under stopped work, and no lapsed run outlives a person's stepping in. */
export function stopsReachEverything(world) {
  const { tables, rows } = world;
  /** For each mention, the work that had been stopped before it was made. Those stops do not reach it. */
  const earlierStops = new Map();
  const fencedRunIds = new Set();

  function stopOver(task) {
    const forgiven = [];
    for (let next = task; next; next = tables.task(next.parent_id ?? next.thread_id))
      forgiven.push(...(earlierStops.get(next.id) ?? []));
    return stopsOver(world, task).find(({ id }) => !forgiven.includes(id));
  }

  function checkStart(run, grant) {
    const stop = stopOver(tables.task(run.task_id));
    if (stop) throw new Violation(`4: A run started under ${stop.what}.`, `${run.id} under ${stop.id}`);
    if (!grant && fencedRunIds.has(run.id))
      throw new Violation('4: A lapsed run was resumed after a person had stepped in.', run.id);
    if (!grant?.step) return;
    const others = rows('workflow_steps').filter(
      (step) => step.workflow_run_id === run.workflow_run_id && step.id !== run.task_id,
    );
    if (others.some(({ status }) => status === 'failed'))
      throw new Violation('4: A step was granted after another step had failed.', run.id);
  }

  function noteMentions(thread, { mentions }) {
    const ids = stopsOver(world, thread).map(({ id }) => id);
    if (thread.status === 'cancelled') ids.push(thread.id);
    for (const { id } of mentions) earlierStops.set(id, ids);
  }

  /** To take up a person's own finished mention again, or what grew out of it, is new work, as it would be to make it anew. */
  function renewMentions(task) {
    const isPersons = (each) => each.thread_id && JSON.parse(each.created_by).type === 'member';
    const above = (each) => tables.task(each.parent_id ?? (isPersons(each) ? null : each.thread_id));
    for (let next = task; next; next = above(next)) {
      if (!isPersons(next) || isOpen(next)) continue;
      noteMentions(tables.task(next.thread_id), { mentions: [next] });
    }
  }

  function watchNewSubtask({ id, parentId }) {
    const parent = tables.task(parentId);
    if (!parent || tables.task(id) || (parent.status !== 'cancelled' && !stopOver(parent))) return undefined;
    return ({ refusal }) => {
      if (!refusal) throw new Violation('4: A subtask was made under stopped work.', id);
    };
  }

  function watchChange(task, { caller, name, body }) {
    const reopens = name === 'tasks.retry' || name === 'runs.resume' || body?.status === 'todo';
    const reassigns = body?.assigneeAgentId !== undefined && body.assigneeAgentId !== task.assignee_agent_id;
    const cancels = name === 'tasks.cancel' || body?.status === 'cancelled';
    const stepsIn = isPerson(caller) && (name === 'tasks.retry' || cancels || reassigns || body?.description);
    const lapsed = stepsIn
      ? rows('runs').filter((run) => run.task_id === task.id && run.outcome === 'lease_expired')
      : [];
    const stop = reopens && !isOpen(task) && stopOver(task);
    return ({ refusal }) => {
      if (refusal) return;
      if (stop) throw new Violation(`4: A task was reopened under ${stop.what}.`, task.id);
      for (const { id } of lapsed) fencedRunIds.add(id);
    };
  }

  return {
    ...atEachStart(world, checkStart),
    afterStep() {
      for (const task of rows('tasks').filter(({ status }) => status === 'in_progress')) {
        const stop = stopOver(task);
        if (stop) throw new Violation(`4: A task runs on under ${stop.what}.`, task.id);
      }
    },
    onRestore: () => fencedRunIds.clear(),
    onCall(call) {
      const { name, params, body } = call;
      const task = tables.task(params.taskId ?? body?.parentId ?? tables.find('runs', params.runId)?.task_id);
      if (!task) return undefined;
      if (isPerson(call.caller)) renewMentions(task);
      if (name === 'tasks.create') return watchNewSubtask(body);
      return name === 'comments.create' ? noteMentions(task, body) : watchChange(task, call);
    },
  };
}
