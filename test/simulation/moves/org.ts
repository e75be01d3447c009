import { isUnderWay } from '../tables.ts';
import { SEALED } from '../wire.ts';
import {
  agent,
  agentId,
  anyone,
  idIn,
  newHire,
  newKey,
  owner,
  placement,
  taskId,
  tokensOrNull,
  usd,
  usdOrNull,
} from './choices.ts';

export const NO_IMPORTS = { company: null, budgets: [] };

const onAgent = (world) => ({ agentId: agentId(world) });

function agentChanges(world) {
  const { random, rows } = world;
  const schedule = { enabled: random.chance(0.6), intervalSec: 30, maxConcurrentRuns: random.of(1, 2, 20) };
  return random.of(
    { teamId: random.maybeId(0.8, rows('teams')) },
    { teamId: random.maybeId(0.8, rows('teams')) },
    { placement: placement(world, 0.4) },
    { adapterType: random.of('script', 'rare') },
    { taskBudgetUsd: usdOrNull(world, 0.8) },
    { budgetMonthlyCents: random.of(0, 50, 200) },
    { reportsTo: random.maybeId(0.8, rows('agents')) },
    { runtimeConfig: { schedule, loop: SEALED } },
  );
}

export function newCap(world) {
  const { random, rows, company } = world;
  const scopes = [
    { scope: 'company', scopeId: company.id },
    { scope: 'team', scopeId: idIn(world, 'teams') },
    { scope: 'agent', scopeId: agentId(world) },
    { scope: 'workflow', scopeId: idIn(world, 'workflows') },
  ];
  const amounts = { usd: random.chance(0.05) ? 0 : usdOrNull(world, 0.8), tokens: tokensOrNull(world, 0.2) };
  const runId = random.maybeId(0.1, rows('workflow_runs').filter(isUnderWay));
  if (runId) return { scope: 'workflow', scopeId: runId, window: 'total', ...amounts };
  return { ...random.pick(scopes), window: random.of('day', 'month', 'total'), ...amounts };
}

function directHire(world, { agentId: reportsTo }) {
  const teamId = world.tables.find('agents', reportsTo)?.team_id ?? null;
  return newHire(world, { reportsTo, teamId, budgetMonthlyCents: world.random.of(0, 10, 100) });
}

function cost(world, caller) {
  const task = caller.agentId ? undefined : world.tables.task(taskId(world));
  const payer = caller.agentId ?? task.assignee_agent_id ?? agentId(world);
  return {
    body: { id: world.newId(), agentId: payer, taskId: task?.id, costUsd: usd(world) / 2, inputTokens: 150 },
  };
}

function imports(world, caller) {
  const { random, newId } = world;
  if (caller.agentId)
    return { body: { ...NO_IMPORTS, agents: [{ ...directHire(world, caller), skillIds: [] }] } };
  const state = random.of('open', 'open', 'done', 'failed', 'cancelled');
  const parentId = random.maybeId(0.2, world.rows('tasks'));
  const tasks = [{ id: newId(), state, parentId, assigneeAgentId: agentId(world) }];
  const budgets = random.chance(0.4) ? [newCap(world)] : [];
  return { body: { ...NO_IMPORTS, tasks, budgets, skills: [{ id: newId() }] } };
}

export const orgMoves = [
  { route: 'budgets.set', weight: 5, input: (world) => ({ body: newCap(world) }) },
  {
    route: 'budgets.set',
    weight: 0.5,
    by: agent,
    input(world, caller) {
      const below = world.random.prefer(world.rows('agents'), (row) => row.reports_to === caller.agentId);
      return { body: { scope: 'agent', scopeId: below.id, usd: usdOrNull(world, 0.8) } };
    },
  },
  { route: 'costs.record', weight: 2, by: anyone, input: cost },
  { route: 'agents.create', weight: 0.3, input: (world) => ({ body: newHire(world) }) },
  {
    route: 'agents.create',
    weight: 1,
    by: agent,
    input: (world, caller) => ({ body: directHire(world, caller) }),
  },
  { route: 'agents.update', weight: 4, input: (world) => ({ ...onAgent(world), body: agentChanges(world) }) },
  { route: 'agents.pause', weight: 1, input: onAgent },
  {
    route: 'agents.resume',
    weight: 2,
    input: ({ random, rows }) => ({
      agentId: random.prefer(rows('agents'), ({ status }) => status !== 'idle').id,
    }),
  },
  { route: 'agents.terminate', weight: 0.7, input: onAgent },
  {
    route: 'agentKeys.register',
    weight: 0.2,
    input: (world) => ({ ...onAgent(world), body: newKey(world) }),
  },
  {
    route: 'agentKeys.revoke',
    weight: 0.2,
    input({ random, rows }) {
      const key = random.pick(rows('agent_keys'));
      return { agentId: key.agent_id, agentKeyId: key.id };
    },
  },
  {
    route: 'heartbeats.start',
    weight: 0.7,
    input: (world) => ({ ...onAgent(world), body: { source: 'manual', task: { id: world.newId() } } }),
  },
  { route: 'heartbeats.report', weight: 0.2, by: anyone, input: onAgent },
  { route: 'teams.create', weight: 0.2, input: ({ newId }) => ({ body: { id: newId(), name: 'Team' } }) },
  {
    route: 'teams.update',
    weight: 0.3,
    input: (world) => ({ teamId: idIn(world, 'teams'), body: { paysForTeamIds: [idIn(world, 'teams')] } }),
  },
  {
    route: 'companies.update',
    weight: 0.7,
    by: owner,
    input: (world) => ({
      body: {
        settings: world.random.of({ taskBudgetUsd: usd(world) }, { maxAttempts: world.random.of(1, 2, 4) }),
      },
    }),
  },
  { route: 'imports.commit', weight: 1, by: anyone, input: imports },
];
