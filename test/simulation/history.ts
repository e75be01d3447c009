import { accountOf } from './account.ts';
import { found } from './founding.ts';
import { attachmentsArrive } from './invariants/attachments.ts';
import { capsHold } from './invariants/caps.ts';
import { commentsArrive } from './invariants/comments.ts';
import { noDeadEnds } from './invariants/dead-ends.ts';
import { storedEqualsDerived } from './invariants/derived.ts';
import { followRemedies } from './invariants/remedies.ts';
import { BEHAVIOURS, comeToRest, leaveAlone } from './invariants/rest.ts';
import { stagesAreKept } from './invariants/stages.ts';
import { stopsReachEverything } from './invariants/stops.ts';
import { MOVES, nameOf, playMove, THEMES } from './moves/index.ts';
import { addMachine } from './moves/machines.ts';
import { NOT_POSSIBLE, Random } from './random.ts';
import { Violation, World } from './world.ts';

/** Founding costs as much as a history, so this many seeds in a row share one founded company. */
export const SEEDS_PER_COMPANY = 20;
const START = Date.parse('2026-03-30T12:00:00Z');
const DILIGENT_SHARE = 0.25;

/** By number. Each gives hooks, which the world calls as things happen. */
const WATCHERS = {
  1: storedEqualsDerived,
  2: noDeadEnds,
  3: capsHold,
  4: stopsReachEverything,
  5: commentsArrive,
  7: attachmentsArrive,
  8: stagesAreKept,
};

/**
 * Founds the company that `seeds` share, plays each one's history in it, and leaves the storage as it was.
 * `tally` gathers the moves that were accepted and, for each broken rule, its seeds and one short account.
 */
export function playHistories(company, seeds, invariants, tally) {
  const founder = enter(company, Number.POSITIVE_INFINITY);
  founder.reseed(-1 - Math.floor(seeds[0] / SEEDS_PER_COMPANY));
  try {
    founder.rolledBack(() => {
      found(founder);
      const setting = { company, invariants, alarmAt: company.alarmAt, foundingLog: founder.log };
      for (const seed of seeds) {
        const failure = play(setting, seed, drawSteps(seed), tally.accepted);
        if (!failure) continue;
        const known = tally.failures.get(failure.rule) ?? {
          seeds: [],
          account: shrink(setting, seed, failure),
        };
        known.seeds.push(seed);
        tally.failures.set(failure.rule, known);
      }
    });
  } finally {
    delete crypto.randomUUID;
  }
}

/** The ids that the company makes come from the seed too, since the order of some rows follows from them. */
function enter(company, alarmAt) {
  Object.assign(company, { now: START, alarmAt, frames: [], contact: new Map() });
  const world = new World(company);
  crypto.randomUUID = world.newId;
  return world;
}

/** Each seed leaves out some moves and favours others, which reaches states that an even mix seldom does. */
function* drawSteps(seed) {
  const random = new Random(seed);
  const theme = random.pick(THEMES);
  const moves = MOVES.map((move) => {
    const emphasis = theme.test(nameOf(move)) ? 8 : 1;
    return { move, weight: move.weight * emphasis * random.of(0, 1, 1, 1, 3) };
  });
  // Little can happen until there is work.
  const opening = theme.source.includes('repository')
    ? 'work on a repository is asked for'
    : random.of('tasks.create', 'tasks.create', 'tasks.create', 'workflowRuns.create');
  yield { move: MOVES.find((move) => nameOf(move) === opening), seed: random.bits() };
  // Most faults take only a few moves to show, and a step costs more the longer its history is.
  const length = random.between(9, random.chance(0.1) ? 39 : 14);
  // The seeds take turns to feature each move once, so that a short run plays even the rarest.
  let featured = MOVES[seed % MOVES.length];
  for (let left = length, draws = 0; left > 0 && draws < 500; draws++) {
    const move = featured && random.chance(0.3) ? featured : random.weighted(moves).move;
    const wasPossible = yield { move, seed: random.bits() };
    if (!wasPossible) continue;
    if (move === featured) featured = null;
    left--;
  }
}

/** Plays one history, and answers with its failure, if it has one. */
function play({ company, invariants, alarmAt, foundingLog }, seed, steps, accepted = new Set()) {
  const world = enter(company, alarmAt);
  world.watchers = invariants.flatMap((number) => WATCHERS[number]?.(world) ?? []);
  const played = [];
  let stage = 'the first machine';
  return world.rolledBack(() => {
    try {
      world.reseed(seed ^ 0x5eed0000);
      addMachine(world);
      for (let next = steps.next(); !next.done; ) {
        played.push(next.value);
        stage = `step ${played.length}`;
        const wasPossible = playStep(world, next.value, accepted);
        if (!wasPossible) played.pop();
        next = steps.next(wasPossible);
      }
      stage = 'the end';
      world.reseed(seed ^ 0x7e570000);
      if (invariants.includes(6)) finish(world, invariants);
      return undefined;
    } catch (error) {
      const isViolation = error instanceof Violation;
      const rule = isViolation ? error.rule : `It threw: ${String(error).slice(0, 60)}`;
      const account = accountOf(
        world,
        [...foundingLog, ['---'], ...world.log],
        isViolation ? error.message : error.stack,
      );
      return { rule, stage, played, account };
    }
  });
}

function playStep(world, { move, seed }, accepted) {
  world.reseed(seed);
  try {
    if (playMove(world, move)) accepted.add(nameOf(move));
  } catch (error) {
    if (error === NOT_POSSIBLE) return false;
    throw error;
  }
  // Machines mostly answer at once. When they do not, others act on a step that is due or a run that is stopping.
  const { random } = world;
  for (const machine of random.chance(0.75) ? world.machines : []) {
    for (const run of machine.runs) if (run.stopAs && !machine.asleep) machine.end(run, run.stopAs, false);
    machine.answerRequests((kind) => (random.chance(0.9) ? kind : random.of('skip', 'fail')));
  }
  check(world);
  return true;
}

function check(world) {
  if (world.changed) world.tell('afterStep');
  world.changed = false;
}

function finish(world, invariants) {
  const behaviour = world.random.weighted(BEHAVIOURS);
  const isDiligent = world.random.chance(DILIGENT_SHARE);
  world.log.push(['people', `leave, and every agent ${behaviour.name}`]);
  leaveAlone(world);
  comeToRest(world, behaviour);
  check(world);
  if (!isDiligent || !invariants.includes(2)) return;
  followRemedies(world);
  check(world);
}

/** Drops each step in turn, and keeps it out if the same rule is still broken. */
function shrink(setting, seed, failure) {
  let shortest = failure;
  for (let before = null; before !== shortest; ) {
    before = shortest;
    for (let index = shortest.played.length - 1; index >= 0; index--) {
      if (index >= shortest.played.length) continue;
      const again = play(setting, seed, shortest.played.toSpliced(index, 1).values());
      if (again?.rule === failure.rule) shortest = again;
    }
  }
  const size = `${failure.played.length} steps shrunk to ${shortest.played.length}`;
  return `SEED=${seed} fails at ${failure.stage} (${size}):\n${shortest.account}`;
}
