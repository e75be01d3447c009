// Work on repositories. The other moves join in too: a subtask or a mention takes its parent's repository.
import { DECLINES } from '../../../shared/src/contract/work.ts';
import { isOpen } from '../tables.ts';
import { settingsOf, subtaskOf, workFields } from '../work.ts';
import { agentId, idIn, liveRun, newSettings, person, taskId, usdOrNull } from './choices.ts';

const isOnRepository = (task) => isOpen(task) && task.work;
const isInStage = (task) => task.stage;

function newTask(world, fields) {
  const own = { id: world.newId(), assigneeAgentId: agentId(world), budgetUsd: usdOrNull(world, 0.3) };
  return { body: { ...own, ...fields } };
}

const onRepository = (world) =>
  newTask(world, {
    projectId: world.random.maybeId(0.2, world.rows('projects')),
    ...workFields(newSettings(world)),
  });

/** A gateway refuses to change what a review, a reply or a workflow's step works on. */
function changeOfWork(world, suits) {
  const { random, rows } = world;
  const mayChange = (task) => !settingsOf(task)?.readOnly && !(task.workflow_id && !task.parent_id);
  const task = random.prefer(rows('tasks').filter(mayChange), suits);
  const [before, settings] = [settingsOf(task), random.chance(0.85) ? newSettings(world) : null];
  const staysJoined = before?.into && settings;
  const body = staysJoined ? subtaskOf(before, { ...settings, land: 'branch' }) : workFields(settings);
  return { taskId: task.id, body };
}

const ending = (name, weight, suits, outcome, details = () => ({})) => ({
  name: `work on a repository ${name}`,
  weight,
  play(world) {
    const run = liveRun(world, (each) => each.settings && suits(each));
    run.machine.end(run, outcome, true, details(world));
  },
});

const any = () => true;
const isReview = ({ settings }) => settings.reviews;

function completeAll({ machines }, suits) {
  const runs = machines.filter(({ asleep }) => !asleep).flatMap((machine) => machine.runs);
  for (const run of runs.filter(suits)) run.machine.end(run, 'completed');
}

function goesWell(world) {
  liveRun(world, ({ settings }) => settings);
  completeAll(world, ({ settings }) => settings);
}

/** The later stages take many single moves to reach, so this makes tasks and takes them some of the way. */
function startAndGoOn(world, inputs, rounds) {
  const caller = person(world);
  for (const input of inputs) world.call(caller, 'tasks.create', input);
  for (let round = 0; round < rounds; round++)
    completeAll(world, (run) => inputs.some(({ body }) => body.id === run.taskId));
}

const getsUnderWay = (world) => startAndGoOn(world, [onRepository(world)], world.random.of(0, 1, 1, 2));

/** Merges meet in a queue only if several are ready at once. */
function mergesAtOnce(world) {
  const fields = workFields({ repository: 'app', land: 'merge' });
  startAndGoOn(world, [newTask(world, fields), newTask(world, { ...fields, priority: 'high' })], 1);
}

export const workMoves = [
  { name: 'work on a repository is asked for', weight: 2, play: getsUnderWay },
  {
    name: 'work on a repository gets a subtask',
    route: 'tasks.create',
    weight: 1,
    input(world) {
      const parent = world.random.prefer(
        world.rows('tasks').filter(({ work }) => work),
        isOpen,
      );
      const own = world.random.chance(0.3) ? { ...newSettings(world), land: 'branch' } : {};
      return newTask(world, { parentId: parent.id, ...subtaskOf(settingsOf(parent), own) });
    },
  },
  {
    name: 'work on a repository is changed',
    route: 'tasks.update',
    weight: 2,
    input: (world) => changeOfWork(world, world.random.of(isInStage, isInStage, isOnRepository, any)),
  },
  {
    name: 'work on a repository is reassigned',
    route: 'tasks.update',
    weight: 1,
    input: (world) => ({ taskId: taskId(world, isOnRepository), body: { assigneeAgentId: agentId(world) } }),
  },
  {
    name: 'a project is put on a repository',
    route: 'projects.update',
    weight: 0.25,
    input: (world) => ({
      projectId: idIn(world, 'projects'),
      body: { work: workFields(newSettings(world)).work, hasRepository: true },
    }),
  },
  { name: 'work on a repository goes well', weight: 6, play: goesWell },
  { name: 'work on a repository fills a merge queue', weight: 0.7, play: mergesAtOnce },
  ending(
    'is sent back',
    3,
    ({ settings }) => !settings.readOnly,
    'rework',
    ({ random }) => ({
      baseMoved: random.chance(0.3),
      portable: random.chance(0.8),
    }),
  ),
  ending('is declined', 1.5, any, 'released', ({ random }) => ({ declined: random.pick(DECLINES) })),
  ending('is handed back', 0.5, any, 'released', ({ random }) => ({ portable: random.chance(0.7) })),
  ending('crashes', 1.5, any, 'crash', ({ random }) => ({ portable: random.chance(0.7) })),
  ending('is not approved', 6, isReview, 'completed', () => ({ approved: false })),
];
