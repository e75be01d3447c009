// What the moves choose from. Amounts are small and few, so that caps and envelopes often collide.
import { isEmployed, isKept, isOpen } from '../tables.ts';
import { replyOn, settingsOf } from '../work.ts';

export const owner = ({ people }) => people.owner;

export const person = ({ people, random }) =>
  random.chance(0.03) ? people.viewer : random.of(people.owner, people.operator);

/** A run whose process is awake, though its machine may have lost the link. */
export const liveRun = ({ machines, random }, suits = () => true) =>
  random.pick(
    machines.filter(({ asleep, seat }) => seat && !asleep).flatMap(({ runs }) => runs.filter(suits)),
  );

export function agentInRun(world) {
  const run = liveRun(world, ({ stage }) => !stage);
  return run.machine.callerFor(run);
}

function agentWithKey({ people, random, rows }) {
  const key = random.pick(rows('agent_keys'));
  return {
    ...people.operator,
    name: `key of ${key.agent_id}`,
    agentKey: key.token_hash,
    agentId: key.agent_id,
  };
}

export const agent = (world) => (world.random.chance(0.8) ? agentInRun(world) : agentWithKey(world));
export const anyone = (world) => (world.random.chance(0.6) ? person(world) : agent(world));

export const idIn = ({ random, rows }, table) => random.prefer(rows(table), isKept).id;
export const agentId = ({ random, rows }) => random.prefer(rows('agents'), isEmployed).id;
export const taskId = ({ random, rows }, suits = isOpen) => random.prefer(rows('tasks'), suits).id;

/** A task that an agent is likely to be allowed to touch. */
export function ownTaskId(world, { held, agentId: id }) {
  if (held && world.random.chance(0.7)) return held.threadId ?? held.taskId;
  return taskId(world, (task) => task.assignee_agent_id === id || task.created_by.includes(id));
}

export const usd = ({ random }) => random.of(0.1, 0.25, 0.5, 1, 1, 2, 4);
export const usdOrNull = (world, odds = 0.5) => (world.random.chance(odds) ? usd(world) : null);
export const tokensOrNull = ({ random }, odds) => (random.chance(odds) ? random.of(200, 1000, 5000) : null);

export const placement = ({ random, machines }, odds) => ({
  labels: random.chance(odds) ? ['gpu'] : [],
  runnerId: random.maybeId(odds, machines),
});

export const newKey = ({ newId }) => ({ id: newId(), tokenHash: newId().replaceAll('-', '').repeat(2) });
export const newHire = ({ newId }, fields) => ({
  id: newId(),
  name: 'Hire',
  adapterType: 'script',
  ...fields,
});

export const newMention = (world, threadId, mentioned = agentId(world)) => ({
  id: world.newId(),
  agentId: mentioned,
  ...replyOn(settingsOf(world.tables.task(threadId))),
});

/** How work on a repository is to be done. */
export function newSettings(world) {
  const { random, machines } = world;
  return {
    repository: random.of('app', 'app', 'site'),
    check: random.chance(0.5),
    reviewer: random.chance(0.6) ? agentId(world) : random.of(null, 'person'),
    isProtected: random.chance(0.15),
    land: random.of('branch', 'pr', 'merge', 'merge'),
    machineId: random.maybeId(0.05, machines),
  };
}
