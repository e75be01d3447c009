import { STATUS_BY_OUTCOME } from '../../../shared/src/contract/runs.ts';
import { actorFor, followRoster } from '../internals.ts';
import { FITTING_OFFER, Machine } from '../machine.ts';
import { NOT_POSSIBLE } from '../random.ts';
import { SEALED } from '../wire.ts';
import { liveRun } from './choices.ts';

const MOST_MACHINES = 3;

const seated = ({ machines, random }, suits = () => true) =>
  random.pick(machines.filter((machine) => machine.seat && suits(machine)));

export function addMachine(world) {
  const { random } = world;
  if (world.machines.filter(({ seat }) => seat).length === MOST_MACHINES) throw NOT_POSSIBLE;
  const offer = { adapters: ['script'], labels: random.of([], ['gpu']), slots: random.of(1, 2, 4, 4) };
  // A machine of the first release knows nothing of attachments or repositories.
  const newer = random.chance(0.85) ? { takesAttachments: true, workRevision: 1 } : {};
  new Machine(world, { ...offer, ...newer }).connect();
}

function offerChanges({ random, people, company }) {
  const resting = [{ provider: 'script', until: new Date(company.now + 60_000).toISOString() }];
  return random.of(
    FITTING_OFFER,
    { slots: random.of(0, 1, 4) },
    { labels: random.of([], ['gpu']) },
    { adapters: random.of(['script'], ['rare']) },
    { resting },
    { workRevision: random.of(1, 2) },
    { accepts: { members: [people.owner.memberId] } },
  );
}

/** As the company's object does, it closes the machine's socket before it follows the directory. */
function reseat(world, machine, role) {
  machine.note(role ? `is made ${role}` : 'is removed');
  machine.disconnect();
  const { memberId } = machine.seat;
  machine.seat = role && { ...machine.seat, role };
  if (!role) machine.runs = [];
  const all = [...Object.values(world.people), ...world.machines.flatMap(({ seat }) => seat ?? [])];
  const rolesBy = (key) => Object.fromEntries(all.map((seat) => [seat[key], seat.role]));
  const subject = role
    ? { action: 'member.updated', subjectId: memberId }
    : { action: 'device.removed', subjectId: machine.id };
  const entry = { ...subject, details: {}, memberRoles: rolesBy('memberId') };
  world.change((company) =>
    company.command(
      (ctx) => followRoster(ctx, rolesBy('deviceId'), entry),
      actorFor(company.db, world.people.owner),
    ),
  );
}

const ending = (weight, ...outcomes) => ({
  name: `a run ends as ${outcomes.join(', ')}`,
  weight,
  play(world) {
    const [run, outcome] = [liveRun(world), world.random.pick(outcomes)];
    if (outcome === 'budget') run.machine.spend(run, world.random.of(1, 1, 0.96));
    run.machine.end(run, outcome, world.random.chance(0.5));
  },
});

const COMMON_ENDINGS = { completed: 12, waiting: 9, crash: 4, failed: 3, budget: 4 };

/** A row for something that befalls one of the machines that `suits`. */
const befalls = (name, weight, suits, happen) => ({
  name: `a machine ${name}`,
  weight,
  play: (world) => happen(seated(world, suits), world),
});

const isLinked = ({ linked }) => linked;

export const machineMoves = [
  ...Object.entries(COMMON_ENDINGS).map(([outcome, weight]) => ending(weight, outcome)),
  ending(4, ...Object.keys(STATUS_BY_OUTCOME).filter((outcome) => !COMMON_ENDINGS[outcome])),
  {
    name: 'a run spends',
    weight: 8,
    play(world) {
      const run = liveRun(world);
      run.machine.spend(run, world.random.of(0.1, 0.5, 0.75, 1));
    },
  },
  {
    name: 'a run reports',
    weight: 0.7,
    play(world) {
      const run = liveRun(world);
      const event = world.random.of(
        { type: 'progress', progress: SEALED },
        { type: 'comment', body: SEALED },
      );
      run.machine.note('reports', { runId: run.id, type: event.type });
      run.machine.report(run, { ...event, id: world.newId() });
    },
  },
  { name: 'a machine joins', weight: 1, play: addMachine },
  befalls(
    'comes back',
    10,
    ({ linked }) => !linked,
    (machine) => machine.connect(),
  ),
  befalls('changes its offer', 2, undefined, (machine, world) => machine.changeOffer(offerChanges(world))),
  befalls('sleeps', 2.5, isLinked, (machine, world) => {
    const lapses = world.random.chance(0.6);
    machine.note(lapses ? 'sleeps for 31 s and more' : 'sleeps');
    machine.fallSilent();
    machine.asleep = true;
    if (lapses) world.jump(31_000);
  }),
  befalls('loses frames', 1, isLinked, (machine) => {
    machine.note('loses frames from now on');
    machine.fallSilent();
  }),
  befalls('loses its link', 0.7, isLinked, (machine) => {
    machine.note('loses its link');
    machine.disconnect();
  }),
  befalls('dies', 0.7, undefined, (machine) => {
    machine.note('dies with its runs');
    machine.runs = [];
    machine.disconnect();
  }),
  befalls('changes role', 0.8, undefined, (machine, world) =>
    reseat(world, machine, machine.mayWork ? 'viewer' : 'operator'),
  ),
  befalls('is removed', 0.4, undefined, (machine, world) => reseat(world, machine, null)),
  befalls(
    'overcharges as a viewer',
    0.4,
    ({ granted }) => granted.length,
    (machine, world) => {
      const run = world.random.pick(machine.granted);
      if (machine.mayWork) reseat(world, machine, 'viewer');
      if (!machine.linked) machine.connect();
      const followUps = world.tell('onViewerCost', run);
      machine.charge(run, 60_000_000, 0);
      for (const followUp of followUps) followUp?.();
    },
  ),
];
