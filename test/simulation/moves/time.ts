import { restoreCompany, stagePart } from '../internals.ts';

function pass(world, ms) {
  world.log.push(['time', 'passes', { until: new Date(world.company.now + ms).toISOString() }]);
  world.jump(ms);
}

function turn(world, months, days) {
  const now = new Date(world.company.now);
  const start = Date.UTC(
    now.getUTCFullYear(),
    now.getUTCMonth() + months,
    months ? 1 : now.getUTCDate() + days,
  );
  pass(world, start - now.getTime());
}

function backUp(world) {
  const { result: snapshot } = world.call(world.people.owner, 'snapshots.create');
  const parts = Array.from({ length: snapshot.parts }, (_, part) => ({
    part,
    snapshotId: snapshot.id,
    ...world.read('snapshots.read', { snapshotId: snapshot.id, part: String(part) }),
  }));
  world.backup = { snapshot, parts };
}

/** The same object stands in for the new control plane: with no profile it counts as empty, and is rebuilt. */
function restore(world) {
  if (!world.backup) backUp(world);
  const { snapshot, parts } = world.backup;
  world.log.push(['owner', 'restores the last backup']);
  world.tell('onRestore');
  world.change((company) => {
    company.contact.clear();
    company.alarmAt = Number.POSITIVE_INFINITY;
    company.sql.exec('delete from profile');
    for (const part of parts) stagePart(company.db, part);
    company.command((ctx) => restoreCompany(ctx, { companyId: company.id, snapshot, members: [] }));
  });
  world.tell('onRestored');
  world.jump(0);
}

export const timeMoves = [
  {
    name: 'seconds pass',
    weight: 5,
    play: (world) => pass(world, world.random.of(1000, 5000, 31_000, 100_000)),
  },
  { name: 'the day turns', weight: 1, play: (world) => turn(world, 0, 1) },
  { name: 'the month turns', weight: 0.6, play: (world) => turn(world, 1, 0) },
  { route: 'snapshots.create', weight: 0.25, play: backUp },
  // A restore runs every migration, and so costs as much as a whole history.
  { name: 'a backup is restored', weight: 0.25, play: restore },
];
