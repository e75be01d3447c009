import { routes } from '../../shared/src/api/routes.ts';
import { foundCompany } from './internals.ts';
import { newKey, tokensOrNull, usdOrNull } from './moves/choices.ts';
import { NO_IMPORTS, newCap } from './moves/org.ts';
import { newNote, newNotification } from './moves/records.ts';
import { newRoutine, newWorkflow, WEBHOOK } from './moves/workflows.ts';
import { toWire } from './wire.ts';

/** Makes a small company with one of everything, so that most moves are possible from the first step. */
export function found(world) {
  const { random, newId, company } = world;
  const call = (route, input) => {
    const { result, refusal } = world.call(world.people.owner, route, input);
    if (refusal) throw new Error(`Setting up, ${route} was refused as ${refusal}.`);
    return result;
  };

  const settings = {
    maxAttempts: random.of(1, 2, 3),
    retryBackoffSec: random.of(0, 0, 1),
    taskBudgetUsd: random.of(0.5, 1, 1.5),
    taskBudgetTokens: tokensOrNull(world, 0.15),
  };
  world.log.push(['owner', 'founds the company', settings]);
  const profile = toWire(routes['companies.create'].body, { id: company.id, name: 'Acme', settings });
  world.change(() => company.command((ctx) => foundCompany(ctx, profile)));

  const teams = ['Red', 'Blue'].map((name) => call('teams.create', { body: { id: newId(), name } }));
  call('teams.update', { teamId: teams[1].id, body: { paysForTeamIds: [teams[0].id] } });

  const hire = (name, fields) => {
    const runtimeConfig = { schedule: { maxConcurrentRuns: random.of(1, 2, 20) } };
    const own = { teamId: random.maybeId(0.8, teams), taskBudgetUsd: usdOrNull(world, 0.2), runtimeConfig };
    return call('agents.create', { body: { id: newId(), name, adapterType: 'script', ...own, ...fields } });
  };
  const boss = hire('Boss', {
    role: 'ceo',
    permissions: { canHireDirect: true, canSetSubordinateBudgets: true },
  });
  for (const name of ['Ann', 'Bob']) hire(name, { reportsTo: boss.id });

  call('workflows.save', { body: newWorkflow(world) });
  call('workflows.save', { body: newWorkflow(world) });
  const routine = newRoutine(world);
  if (routine.workPlan?.reviewerAgentId === routine.assigneeAgentId) routine.assigneeAgentId = null;
  call('routines.create', { body: { ...routine, triggers: [...routine.triggers, WEBHOOK] } });
  for (let caps = random.between(0, 3); caps > 0; caps--) call('budgets.set', { body: newCap(world) });

  // These are alike in every company, so they are left out of the account of a failure.
  const told = world.log.length;
  call('imports.commit', { body: { ...NO_IMPORTS, skills: [{ id: newId() }], projects: [{ id: newId() }] } });
  call('agentKeys.register', { agentId: boss.id, body: newKey(world) });
  call('memory.put', newNote(world, 'agent', boss.id));
  call('sealedActions.put', { actionId: newId() });
  call('notifications.create', newNotification(world));
  world.log.length = told;
}
