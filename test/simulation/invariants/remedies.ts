import { FITTING_OFFER, Machine } from '../machine.ts';
import { newHire } from '../moves/choices.ts';
import { decision } from '../moves/tasks.ts';
import { isEmployed, isOpen, isUnderWay, reasonCodeOf } from '../tables.ts';
import { settingsOf, workFields } from '../work.ts';
import { Violation } from '../world.ts';
import { hasEndedBadly, shownReasons } from './dead-ends.ts';
import { comeToRest, completes } from './rest.ts';

const MOST_VISITS = 25;
const PLENTY = { usd: 100, tokens: 1_000_000 };

const asOwner = (world, route, input) => world.call(world.people.owner, route, input);
const update = (world, { id }, body) => asOwner(world, 'tasks.update', { taskId: id, body });
const retry = (world, { id }) => asOwner(world, 'tasks.retry', { taskId: id, body: { fresh: true } });

/** The second half of invariant 2: a person who does what the inbox says brings all work to an end. */
export function followRemedies(world) {
  world.log.push(['a diligent person', 'takes over, and every agent completes']);
  letMachinesRecover(world);
  const unfinished = () => [
    ...world.rows('tasks').filter(isOpen),
    ...world.rows('workflow_runs').filter(isUnderWay),
  ];
  for (let visit = 0; visit < MOST_VISITS; visit++) {
    comeToRest(world, { name: 'completes', act: completes });
    if (!unfinished().length) return;
    const before = world.log.length;
    for (const item of world.inbox()) (item.approvalId ? approve : REMEDIES[item.kind])?.(world, item, visit);
    if (world.log.length === before) break;
  }
  const codes = [...new Set(shownReasons(world).values())].filter(
    (code) => !/^waiting_(blockers|subtasks|review)/.test(code),
  );
  const ids = unfinished().map(({ id }) => id);
  throw new Violation(`2: The inbox's remedies leave work unfinished (${codes.sort()}).`, ids.join(', '));
}

/** These waits are said to end by themselves, so they end with no word from the inbox. */
function letMachinesRecover(world) {
  const working = world.machines.filter(({ mayWork }) => mayWork);
  if (!working.length) new Machine(world, FITTING_OFFER).connect();
  for (const machine of working) {
    if (!machine.offer.slots || machine.offer.resting?.length) machine.changeOffer({ slots: 2, resting: [] });
  }
}

function approve(world, { approvalId: id, approvalType: type }) {
  asOwner(world, 'approvals.decide', decision(world, { id, type }, 'approved', PLENTY));
}

function liftCaps(world, { id: scopeId }) {
  for (const { scope, window } of world.rows('caps').filter((cap) => cap.scope_id === scopeId))
    asOwner(world, 'budgets.set', { body: { scope, scopeId, window, usd: null, tokens: null } });
}

const resume = (world, { agentId }) => asOwner(world, 'agents.resume', { agentId });

/** Once is enough to show that a retried run ends too. One whose agent is gone would fail for ever. */
function retryRunOnce(world, { workflowRunId }, visit) {
  const fresh = reasonCodeOf(world.tables.find('workflow_runs', workflowRunId)) === 'workspace_lost';
  if (visit === 0) asOwner(world, 'workflowRuns.retry', { workflowRunId, body: { fresh } });
}

function helpTask(world, { taskId }) {
  const task = world.tables.task(taskId);
  if (task.status !== 'todo' && task.status !== 'blocked') return;
  const { code } = world.read('tasks.get', { taskId }).statusReason;
  const [, remedy] = TASK_REMEDIES.find(([codes]) => codes.test(code));
  remedy(world, task);
}

const REMEDIES = {
  budget: liftCaps,
  agent_error: resume,
  agent_paused: resume,
  task_blocked: helpTask,
  task_waiting: helpTask,
  workflow_failed: retryRunOnce,
  routine_failed: retryRunOnce,
  routine_waiting: fitMachines,
};

/** An agent that is to review the work is refused, so the next is tried. */
function assign(world, task) {
  const takes = ({ id }) => !update(world, task, { assigneeAgentId: id }).refusal;
  if (!world.rows('agents').filter(isEmployed).some(takes))
    takes(asOwner(world, 'agents.create', { body: newHire(world) }).result);
}

function askAgain(world, task) {
  const settings = settingsOf(task);
  const reviewer = world.tables.find('agents', settings.reviewer);
  if (!reviewer || isEmployed(reviewer)) retry(world, task);
  else update(world, task, workFields({ ...settings, reviewer: 'person' }));
}

/** A blocker that cannot be done again, as when its agent is gone, is struck off instead. */
function retryBlockers(world, task) {
  const refused = world.tables
    .blockersOf(task)
    .filter(hasEndedBadly)
    .filter((blocker) => retry(world, blocker).refusal);
  if (refused.length) update(world, task, { blockedByTaskIds: [] });
}

function fitMachines(world) {
  const fits = ({ offer }) => Object.entries(FITTING_OFFER).every(([key, value]) => offer[key] === value);
  for (const machine of world.machines)
    if (machine.seat && !fits(machine)) machine.changeOffer(FITTING_OFFER);
}

function unpin(world, task) {
  const isPinned = ({ placement }) => JSON.parse(placement).runnerId;
  const agent = world.tables.find('agents', task.assignee_agent_id);
  const settings = settingsOf(task);
  // A review or a reply reads the checkout that it was made for, so it can only be called off.
  if (settings?.machineId && settings.readOnly) asOwner(world, 'tasks.cancel', { taskId: task.id });
  else if (settings?.machineId) update(world, task, workFields({ ...settings, machineId: null }));
  if (isPinned(task)) update(world, task, { placement: {} });
  if (isPinned(agent)) asOwner(world, 'agents.update', { agentId: agent.id, body: { placement: {} } });
}

function findCapacity(world, task) {
  unpin(world, task);
  fitMachines(world);
  // The item also says why the machines that do take work have passed it on.
  if (task.declined) retry(world, task);
}

function moveWorkspace(world, task) {
  const { workflow_id: workflowId, workflow_run_id: workflowRunId } = task;
  const isStep = workflowId && world.tables.find('workflow_steps', task.id);
  if (isStep) asOwner(world, 'workflowRuns.retry', { workflowRunId, body: { fresh: true } });
  else retry(world, task);
  fitMachines(world);
}

/** By reason code. The first row that matches is followed. */
const TASK_REMEDIES = [
  [/^(unassigned|agent_terminated)$/, assign],
  [/^blocker_/, retryBlockers],
  [/^(machine_too_old|no_adapter|no_labels|no_service|not_accepted|untrusted_command)$/, fitMachines],
  [/^review_failed$/, askAgain],
  [/^pinned_/, unpin],
  [/^no_capacity$/, findCapacity],
  [/^workspace_/, moveWorkspace],
  [
    /^budget_task$/,
    (world, task) => update(world, task, { budgetUsd: PLENTY.usd, budgetTokens: PLENTY.tokens }),
  ],
  [/./, retry],
];
