import { isOpen, reasonCodeOf } from '../tables.ts';
import { Violation } from '../world.ts';

/** Reasons that end as soon as running work or a short pause does. */
export const PASSING = /^(queued|stopping|backoff|agent_busy|reserved_\w+)$/;
/** Reasons that end when a machine comes back or has room. */
const FOR_A_MACHINE =
  /^(no_slot|merge_queue|rate_limited|no_runner|workspace_offline|pinned_offline|machine_offline)$/;
const FOR_OTHER_TASKS = /^waiting_(blockers|subtasks|review)$/;

export const hasEndedBadly = ({ status }) => status === 'failed' || status === 'cancelled';
const subtasksOf = ({ rows }, id) => rows('tasks').filter((task) => task.parent_id === id);
const isDoomed = ({ tables }, task) =>
  task.status !== 'in_progress' && tables.blockersOf(task).some(hasEndedBadly);

/** Why each task waits, by its id. A blocked task's reason is stored, and a queued one's is told when it is read. */
export function shownReasons(world) {
  const withStatus = (status) => world.rows('tasks').filter((task) => task.status === status);
  const queued = withStatus('todo').length
    ? world.read('tasks.list', { query: { status: 'todo', limit: 500 } })
    : [];
  return new Map([
    ...queued.map(({ id, statusReason }) => [id, statusReason?.code ?? 'no reason']),
    ...withStatus('blocked').map((task) => [task.id, reasonCodeOf(task) ?? 'no reason']),
  ]);
}

/** Invariant 2: all unfinished work is running, will go on by itself, or is in the inbox. */
export function noDeadEnds(world) {
  const { blockersOf } = world.tables;
  /** The subtasks that could not go on when their parent last started. It has been woken for those. */
  const knownStuck = new Set();
  const isStuck = (task) =>
    blockersOf(task).some((each) => hasEndedBadly(each) || (isOpen(each) && isStuck(each)));

  return {
    onStart(run) {
      for (const subtask of subtasksOf(world, run.task_id)) {
        if (isOpen(subtask) && isStuck(subtask)) knownStuck.add(subtask.id);
      }
    },

    onCall({ name, params }) {
      const task = name === 'tasks.retry' && world.tables.task(params.taskId);
      if (!task || !world.tables.blockersOf(task).some(hasEndedBadly)) return undefined;
      return ({ refusal }) => {
        if (!refusal) throw new Violation('2: A retry was accepted though a blocker has failed.', task.id);
      };
    },

    afterStep() {
      let items = null;
      const inbox = () => {
        items ??= world.inbox();
        return items;
      };
      const reasons = shownReasons(world);
      for (const task of world.rows('tasks').filter(isOpen)) checkTask(world, task, reasons, inbox);
      for (const [id, code] of reasons) if (code === 'waiting_subtasks') checkWoken(world, id, knownStuck);
      for (const run of world.rows('workflow_runs')) checkWorkflowRun(world, run, inbox);
    },
  };
}

function checkTask(world, task, reasons, inbox) {
  const code = reasons.get(task.id);
  if (task.status === 'in_progress') {
    if (world.rows('runs').some((run) => run.task_id === task.id && run.status === 'running')) return;
    throw new Violation('2: A task is in progress with no run.', task.id);
  }
  if (FOR_OTHER_TASKS.test(code)) checkChain(world, task, reasons, []);
  else if (FOR_A_MACHINE.test(code)) checkReallyOffline(world, task, code);
  else if (!PASSING.test(code) && !isInInbox(world, task, reasons, inbox()))
    throw new Violation(`2: A task needs a person (${code}) and is not in the inbox.`, task.id);
}

/** Each task in the chain is checked in its own turn, so this only has to show that the chain ends. */
function checkChain(world, task, reasons, path) {
  const code = reasons.get(task.id);
  if (!FOR_OTHER_TASKS.test(code)) return;
  if (path.includes(task.id)) throw new Violation('2: Tasks wait for each other.', path.join(', '));
  const { blockersOf } = world.tables;
  const awaited = (code === 'waiting_blockers' ? blockersOf(task) : subtasksOf(world, task.id)).filter(
    isOpen,
  );
  if (!awaited.length || isDoomed(world, task))
    throw new Violation(`2: A task waits (${code}) for what will never come.`, task.id);
  for (const next of awaited) checkChain(world, next, reasons, [...path, task.id]);
}

function checkWoken(world, id, knownStuck) {
  const open = subtasksOf(world, id).filter(isOpen);
  if (open.every((each) => isDoomed(world, each)) && !open.every((each) => knownStuck.has(each.id)))
    throw new Violation('2: A parent sleeps on, though none of its subtasks can go on.', id);
}

function checkReallyOffline({ tables, machines }, task, code) {
  const pinOf = (row) => JSON.parse(row.placement).runnerId;
  const candidates = {
    pinned_offline: () => [pinOf(task) ?? pinOf(tables.find('agents', task.assignee_agent_id))],
    workspace_offline: () => [
      task.workspace_runner_id,
      tables.find('workflow_runs', task.workflow_run_id)?.runner_id,
    ],
    no_runner: () => machines.filter(({ linked }) => linked).map(({ id }) => id),
  };
  const named = candidates[code]?.().filter(Boolean) ?? [];
  const isOnline = (id) => machines.some((machine) => machine.id === id && machine.linked && machine.mayWork);
  if (named.length && named.every(isOnline))
    throw new Violation(`2: A task waits (${code}) for a machine that is online.`, task.id);
}

function isInInbox(world, task, reasons, items) {
  const { tables } = world;
  const code = reasons.get(task.id);
  const agentId = task.assignee_agent_id;
  // The item for a lane names its first task, which may also be pausing for a moment of its own.
  const tellsOfIt = (other, summary) =>
    /^(backoff|stopping)$/.test(reasons.get(other.id)) &&
    summary.startsWith(world.read('tasks.get', { taskId: task.id }).statusReason.message.slice(0, 20));
  const isAlike = (other, summary) =>
    other?.assignee_agent_id === agentId && (reasons.get(other.id) === code || tellsOfIt(other, summary));
  const isOwn = ({ kind, taskId, approvalId }) =>
    taskId === task.id && (approvalId || kind === 'task_blocked' || kind === 'task_waiting');
  const isOfGroup = ({ kind, taskId, waitingTasks, summary }) =>
    kind === 'task_waiting' && waitingTasks > 1 && isAlike(tables.task(taskId), summary);
  const isOfAgent = (item) => item.kind === code && item.agentId === agentId && item.waitingTasks > 0;
  if (items.some((item) => isOwn(item) || isOfGroup(item) || isOfAgent(item))) return true;
  if (!code.startsWith('budget_') && code !== 'agent_paused') return false;
  const payers = new Set(payersOf(world, task));
  return items.some(({ kind, id, taskId, approvalId }) => {
    if (kind !== 'budget') return false;
    const cap = approvalId && JSON.parse(tables.find('approvals', approvalId).top_up).cap;
    return payers.has(cap?.scopeId ?? taskId ?? id);
  });
}

/** The scopes and tasks whose lack of money could hold a task up. */
function payersOf({ company, tables }, task) {
  const agent = tables.find('agents', task.assignee_agent_id);
  const root = (each) =>
    each.parent_id || each.thread_id ? root(tables.task(each.parent_id ?? each.thread_id)) : each;
  // A mention may be paid for by any task whose agent took part, in this piece of work or another.
  const paying = tables.all('tasks').filter((each) => task.thread_id || root(each) === root(task));
  const scopes = [
    company.id,
    task.cost_owner_team_id ?? agent?.team_id,
    agent?.id,
    task.workflow_id,
    task.workflow_run_id,
  ];
  return [...scopes, ...paying.map(({ id }) => id)];
}

function checkWorkflowRun(world, run, inbox) {
  const siblings = world.rows('workflow_runs').filter((each) => each.owner_id === run.owner_id);
  if (run.status === 'queued' && !siblings.some(({ status }) => status === 'running'))
    throw new Violation('2: A workflow run is queued behind nothing.', run.id);
  if (run.status === 'failed') checkFailureListed(world, run, siblings, inbox);
  if (run.status !== 'running') return;
  const goesOn = ({ id, status }) =>
    status === 'due' ||
    (status === 'running' && isOpen(world.tables.task(id))) ||
    (status === 'waiting' && inbox().some(({ approvalId }) => approvalId === id));
  if (!world.rows('workflow_steps').some((step) => step.workflow_run_id === run.id && goesOn(step)))
    throw new Violation('2: A workflow run is under way, but none of its steps is.', run.id);
}

/** A person who said no at a gate, or closed the failed task, knows already, and a later run that went well settles the matter. */
function checkFailureListed({ tables }, run, siblings, inbox) {
  const [table, kind] = run.version_id ? ['workflows', 'workflow_failed'] : ['routines', 'routine_failed'];
  const isClosed = ({ id }) =>
    tables
      .all('workflow_steps')
      .some((step) => step.workflow_run_id === id && tables.find('tasks', step.id)?.closed_at);
  const settles = (each) =>
    reasonCodeOf(each) === 'gate_rejected' ||
    (each.seq >= run.seq && isClosed(each)) ||
    (each.seq > run.seq && each.status === 'done');
  if (tables.find(table, run.owner_id).deleted_at || siblings.some(settles)) return;
  if (inbox().some((item) => item.kind === kind && siblings.some(({ id }) => id === item.workflowRunId)))
    return;
  if (!run.version_id && siblings.some((each) => isListedAsTask(tables, each, inbox))) return;
  throw new Violation(`2: A failed run is not in the inbox as ${kind}.`, run.id);
}

/** A routine's failed task can stand for its run, until a person retries it. */
function isListedAsTask(tables, run, inbox) {
  const step = tables.all('workflow_steps').find((each) => each.workflow_run_id === run.id);
  const task = step?.status === 'failed' && tables.task(step.id);
  return task && (task.status !== 'failed' || inbox().some(({ taskId }) => taskId === task.id));
}
