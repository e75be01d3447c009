import { DEFAULT_SETTINGS } from '../../../shared/src/contract/companies.ts';
import { isPerson, Violation } from '../world.ts';
import { atEachStart } from './starts.ts';

const UNITS = ['micros', 'tokens'];
const PERIOD_CHARS = { day: 10, month: 7, total: 0 };
const sum = (rows, amountOf) => rows.reduce((total, row) => total + amountOf(row), 0);

/** Invariant 3: no start takes a scope or a paying task past its cap, and nobody loosens one without the right. */
export function capsHold(world) {
  const { tables } = world;
  /** Which task pays for which, as learnt from the calls that made them. */
  const payers = new Map();

  function notePayers({ caller, name, params, body }) {
    const ownId = caller.held?.taskId;
    const parentId = ownId ?? body?.parentId;
    if (name === 'tasks.create' && parentId && !body.costOwnerTeamId && !tables.task(body.id))
      return ({ refusal }) => refusal || payers.set(body.id, parentId);
    if (name !== 'comments.create') return undefined;
    // An agent that works through a key has no run, so the thread stands for its task.
    const fromId = ownId ?? params.taskId;
    const payerId = (tables.task(fromId)?.thread_id && payers.get(fromId)) || fromId;
    for (const { id } of body.mentions) payers.set(id, payerId);
    return undefined;
  }

  return {
    ...atEachStart(world, (run) => {
      // Invariant 8 shows that a run with no agent reserves nothing.
      if (run.stage) return;
      checkScopes(world, run);
      checkPayingTasks(world, run, payers);
    }),

    onEnding({ taskId }, { next }) {
      if (next?.reviewTask) payers.set(next.reviewTask.id, taskId);
    },

    onCall(call) {
      const followUps = isPerson(call.caller) ? [] : [notePayers(call), watchHire(world, call)];
      followUps.push(watchCompanyCap(world, call));
      return (answer) => {
        for (const followUp of followUps) followUp?.(answer);
      };
    },

    onViewerCost({ id, grantedMicros }) {
      const booked = () =>
        sum(
          tables.all('ledger').filter((cost) => cost.run_id === id),
          ({ micros }) => micros,
        );
      const most = Math.max(booked(), grantedMicros, tables.find('runs', id)?.envelope_micros ?? 0);
      return () => {
        if (booked() > most) throw new Violation('3: A viewer booked more than its run was granted.', id);
      };
    },
  };
}

/** What `costs` add up to, with what the running ones among `runs` may still spend. */
function committed({ rows }, unit, costs, runs) {
  const reservedBy = (run) => {
    const spent = sum(rows('ledger'), (cost) => (cost.run_id === run.id ? cost[unit] : 0));
    return Math.max(0, (run[`envelope_${unit}`] ?? 0) - spent);
  };
  return (
    sum(costs, (cost) => cost[unit]) +
    sum(
      runs.filter(({ status }) => status === 'running'),
      reservedBy,
    )
  );
}

function checkLimit(world, run, { what, id, limits, costs, runs }) {
  for (const unit of UNITS.filter((each) => limits[each] !== null)) {
    const total =
      run[`envelope_${unit}`] === null ? Number.POSITIVE_INFINITY : committed(world, unit, costs, runs);
    if (total > limits[unit])
      throw new Violation(
        `3: A start went past ${what}.`,
        `${run.id} makes it ${total} of ${limits[unit]} ${unit} for ${id}`,
      );
  }
}

function checkScopes(world, run) {
  const { company, tables, rows } = world;
  const today = new Date(company.now).toISOString();
  for (const cap of rows('caps')) {
    const id = cap.scope_id;
    const inScope = (row) =>
      [
        company.id,
        row.agent_id,
        row.team_id,
        row.workflow_id,
        tables.task(row.task_id)?.workflow_run_id,
      ].includes(id);
    if (!inScope(run)) continue;
    const period = today.slice(0, PERIOD_CHARS[cap.window]);
    const limit = (unit) =>
      cap[`cap_${unit}`] === null
        ? null
        : cap[`cap_${unit}`] + (cap.period === period ? cap[`top_up_${unit}`] : 0);
    checkLimit(world, run, {
      what: `a cap in the ${cap.scope} scope`,
      id,
      limits: { micros: limit('micros'), tokens: limit('tokens') },
      costs: rows('ledger').filter((cost) => cost.day.startsWith(period) && inScope(cost)),
      runs: rows('runs').filter(inScope),
    });
  }
}

function checkPayingTasks(world, run, payers) {
  const { tables, rows } = world;
  const settings = { ...DEFAULT_SETTINGS, ...JSON.parse(rows('profile')[0].settings) };
  const chainOf = (id) => (id ? [id, ...chainOf(payers.get(id))] : []);
  for (const id of chainOf(run.task_id)) {
    const task = tables.task(id);
    const agent = tables.find('agents', task.assignee_agent_id);
    const isPaidFor = (row) => chainOf(row.task_id).includes(id);
    const kind = tables.task(run.task_id).thread_id ? 'mention' : 'subtask';
    checkLimit(world, run, {
      what: id === run.task_id ? "its own task's budget" : `the budget of a task that pays for the ${kind}`,
      id,
      limits: {
        micros: task.budget_micros ?? agent?.task_budget_micros ?? Math.round(settings.taskBudgetUsd * 1e6),
        tokens: task.budget_tokens ?? agent?.task_budget_tokens ?? settings.taskBudgetTokens,
      },
      costs: rows('ledger').filter(isPaidFor),
      runs: rows('runs').filter(isPaidFor),
    });
  }
}

/** A hire that an import leaves paused waits for a person, and so is no direct hire. */
function watchHire({ tables, rows }, { caller, name, body }) {
  const hire = (name === 'agents.create' && body) || (name === 'imports.commit' && body.agents[0]);
  if (!hire) return undefined;
  return () => {
    if (tables.find('agents', hire.id)?.status !== 'idle') return;
    for (const cap of rows('caps').filter((each) => each.scope_id === caller.agentId)) {
      const own = rows('caps').find((each) => each.scope_id === hire.id && each.window === cap.window);
      const limit = (row, unit) => row?.[`cap_${unit}`] ?? Number.POSITIVE_INFINITY;
      if (UNITS.some((unit) => limit(own, unit) > limit(cap, unit)))
        throw new Violation(
          "3: A direct hire's cap is looser than its manager's.",
          `${hire.id}, ${cap.window}`,
        );
    }
  };
}

function watchCompanyCap({ rows }, { caller }) {
  if (isPerson(caller) && caller.role === 'owner') return undefined;
  const read = () => rows('caps').filter(({ scope }) => scope === 'company');
  const limitsOf = (caps) => caps.map((cap) => `${cap.window} ${cap.cap_micros} ${cap.cap_tokens}`).join();
  const before = read();
  return () => {
    // A top-up lapses when its window turns, so only a rise counts.
    const isToppedUp = (cap, index) =>
      UNITS.some((unit) => cap[`top_up_${unit}`] > before[index][`top_up_${unit}`]);
    if (limitsOf(read()) !== limitsOf(before))
      throw new Violation("3: Somebody who is no owner changed the company's cap.");
    if (read().some(isToppedUp))
      throw new Violation("3: Somebody who is no owner topped up the company's cap.");
  };
}
