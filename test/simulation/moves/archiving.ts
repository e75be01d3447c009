import { handlers } from '../../../control-plane/src/company/api/handlers.ts';
import { PARTS, TIES } from '../../../control-plane/src/company/store/history.ts';
import { touchWaitingTasks } from '../../../control-plane/src/company/store/tasks.ts';
import { claimsOf, readAllWork } from '../../support/archiving.ts';
import { SEALED } from '../wire.ts';
import { Violation } from '../world.ts';

/** The other invariants add up the whole history, so the archive is made, judged and rolled back. */
function archive(world) {
  const { company } = world;
  const before = new Date(company.now + 1).toISOString();
  const body = { id: world.newId(), file: SEALED, before };
  world.log.push(['owner', 'archives all that is over']);
  const standing = () =>
    JSON.stringify([
      ...['todo', 'in_progress', 'blocked'].map((status) =>
        world
          .read('tasks.list', { query: { status, limit: 500 } })
          .map(({ id, statusReason }) => [id, statusReason]),
      ),
      world.read('costs.report'),
      world.read('budgets.list'),
    ]);
  const expected = standing();
  // An upload names its task before that exists.
  const loose = new Set(strays(company));
  const problem = world.rolledBack(() => {
    const pieces = claimsOf(readAllWork((query) => world.read('archives.readWork', { query }), before));
    const { keptPieces } = company.command((ctx) =>
      handlers['archives.remove'](ctx, { body: { ...body, pieces } }),
    );
    if (keptPieces) return 'Work that had not changed was kept.';
    const stray = strays(company).find((each) => !loose.has(each));
    if (stray) return `${stray.split(' ')[0]} names what was archived.`;
    company.command(touchWaitingTasks);
    world.inbox();
    world.read('costs.report', { query: { by: 'task' } });
    return standing() === expected ? null : 'Open work or a total changed.';
  });
  if (problem) throw new Violation(`6: After archiving: ${problem}`);
}

/** Each reference to a row that does not exist. An approval has a step only if it is a gate, and files also belong to skills and agents. */
function strays({ sql }) {
  return [...TIES, ...PARTS]
    .filter(([table, column]) => table !== 'file_parts' && `${table}.${column}` !== 'approvals.id')
    .flatMap(([table, column, target]) =>
      sql
        .exec(
          `select ${column} as id from ${table} where ${column} not in (select id from ${target}) and ${column} is not null`,
        )
        .toArray()
        .map(({ id }) => `${table}.${column} ${id}`),
    );
}

export const archivingMoves = [{ route: 'archives.remove', weight: 0.5, play: archive }];
