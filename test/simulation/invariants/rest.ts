import { LIMITS } from '../../../shared/src/limits.ts';
import { newMention } from '../moves/choices.ts';
import { isEmployed } from '../tables.ts';
import { subtaskOf } from '../work.ts';
import { Violation } from '../world.ts';
import { PASSING, shownReasons } from './dead-ends.ts';

/** Enough for every wake that agents may cause, and for every attempt at each of a few results. */
const MOST_RUNS_OF_A_TASK = LIMITS.agentWakes + 18;
const MOST_ROUNDS = 200;
const LONGEST_PAUSE_MS = 3_600_000;

const colleagueOf = ({ rows }, run) =>
  rows('agents').find((agent) => isEmployed(agent) && agent.id !== run.agentId);

export const completes = () => 'completed';

/** What every agent does in every run, once people have left. Each answers with the run's outcome. */
export const BEHAVIOURS = [
  { name: 'completes', weight: 8, act: completes },
  { name: 'crashes', weight: 3, act: () => 'crash' },
  { name: 'sends work back', weight: 1, act: (_, run) => (run.stage ? 'rework' : 'completed') },
  { name: 'refuses to approve', weight: 1, act: completes, approves: false },
  { name: 'waits', weight: 2, act: () => 'waiting' },
  {
    name: 'delegates the same subtask and waits',
    weight: 1,
    act(world, run) {
      // The subtasks themselves are done at once, or each task would grow a chain to the greatest depth.
      const id = `${run.taskId.slice(0, 9)}ffff${run.taskId.slice(13)}`;
      if (id === run.taskId || run.stage) return 'completed';
      const body = {
        id,
        assigneeAgentId: (colleagueOf(world, run) ?? { id: run.agentId }).id,
        ...subtaskOf(run.shared),
      };
      world.call(run.machine.callerFor(run), 'tasks.create', { body });
      return 'waiting';
    },
  },
  {
    name: 'mentions another',
    weight: 0.5,
    act(world, run) {
      if (run.stage) return 'completed';
      const taskId = run.threadId ?? run.taskId;
      const mentions = [newMention(world, taskId, colleagueOf(world, run)?.id ?? run.agentId)];
      const input = { taskId, body: { id: world.newId(), mentions } };
      world.call(run.machine.callerFor(run), 'comments.create', input);
      return 'completed';
    },
  },
];

/** The last thing that people do: they turn off schedules and heartbeats, and leave the machines on. */
export function leaveAlone(world) {
  const { owner } = world.people;
  for (const { id } of world.rows('triggers').filter((trigger) => trigger.next_run_at))
    world.call(owner, 'triggers.update', { triggerId: id, body: { enabled: false } });
  for (const { id, schedule } of world.rows('agents').filter(isEmployed)) {
    if (JSON.parse(schedule).enabled)
      world.call(owner, 'agents.update', { agentId: id, body: { runtimeConfig: {} } });
  }
  for (const machine of world.machines) if (machine.seat && !machine.linked) machine.connect();
}

/** Invariant 6: lets agents `act` until nothing more happens, which must be soon. */
export function comeToRest(world, { name, act, approves = true }) {
  const runsByTask = new Map();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const machine of world.machines) machine.answerRequests();
    const runs = world.machines.flatMap((machine) => machine.runs);
    for (const run of runs) {
      const key = `${run.taskId} ${run.stage}`;
      runsByTask.set(key, (runsByTask.get(key) ?? 0) + 1);
      if (runsByTask.get(key) > MOST_RUNS_OF_A_TASK)
        throw new Violation(`6: A task runs without end when every agent ${name}.`, run.taskId);
      run.machine.end(
        run,
        run.stopAs ?? act(world, run),
        true,
        run.settings?.reviews && { approved: approves },
      );
    }
    world.tell('afterRound');
    if (runs.length) continue;
    const passing = [...shownReasons(world)].find(([, code]) => PASSING.test(code));
    if (!passing && !world.rows('runs').some(({ status }) => status === 'running')) {
      checkNoStepDue(world);
      return;
    }
    waitForAlarm(world, passing);
  }
  throw new Violation(`6: The company does not come to rest when every agent ${name}.`);
}

function waitForAlarm(world, [taskId, code] = ['', 'a lease']) {
  const { alarmAt, now } = world.company;
  if (alarmAt - now > LONGEST_PAUSE_MS)
    throw new Violation(
      `6: A task waits (${code}) with nothing running and no alarm to end the wait.`,
      taskId,
    );
  world.log.push(['time', 'passes', { until: new Date(alarmAt).toISOString() }]);
  world.jump(Math.max(0, alarmAt - now));
}

function checkNoStepDue({ machines, rows, tables, inbox }) {
  const isListed = (step) =>
    tables.find('routines', tables.find('workflow_runs', step.workflow_run_id).owner_id)?.work &&
    inbox().some(({ kind }) => kind === 'routine_waiting');
  const due = rows('workflow_steps').find((step) => step.status === 'due' && !isListed(step));
  if (due && machines.some(({ linked, mayWork }) => linked && mayWork))
    throw new Violation('6: A step is due, and no machine was told.', due.workflow_run_id);
}
