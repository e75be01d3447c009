import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { delegate, stateOf } from '../../../../test/support/company-work.ts';
import { dump, load, MIGRATIONS } from './dump.ts';
import { touchWaitingTasks } from './tasks.ts';

/** The company's rows as 0.1.0 stored them: in its columns, where a flag said that a parent pays. */
function asFirstRelease(sql) {
  const lines = [...dump(sql, { rows: 0 })];
  load(sql, [], 1, MIGRATIONS.slice(0, 1));
  let [now, then] = [[], []];
  return lines.flatMap((line) => {
    if (!Array.isArray(line)) {
      now = line.columns;
      then = [...sql.exec('select name from pragma_table_info(?)', line.table)].map(({ name }) => name);
      return then.length ? [{ table: line.table, columns: then }] : [];
    }
    const cell = (name) => line[now.indexOf(name)];
    const row = then.map((name) =>
      name === 'paid_by_parent' ? Number(cell('payer_id') !== null) : cell(name),
    );
    return then.length ? [row] : [];
  });
}

test("a subtask that an agent paid for in 0.1.0 keeps its payer, and a person's subtask gains none", () =>
  withCompany({}, async (company) => {
    company.connect();
    const agent = await company.hire();
    const parent = await company.assign(agent, { budgetUsd: 1 });
    const paid = await delegate(company, parent, agent, { budgetUsd: 0.5 });
    const own = await company.assign(agent, { parentId: parent.id });
    await company.end(await company.runOf(parent), 'waiting');

    load(company.sql, asFirstRelease(company.sql), 1);
    company.command(touchWaitingTasks);
    expect([...company.sql.exec('select payer_id, pays_for_others from tasks order by seq').raw()]).toEqual([
      [null, 1],
      [parent.id, 0],
      [null, 0],
    ]);
    expect(await stateOf(company, parent)).toBe('todo waiting_subtasks');
    for (const part of [paid, own]) {
      await company.spend(await company.runOf(part), 300_000);
      await company.end(await company.runOf(part), 'completed');
    }
    expect(await company.runOf(parent)).toMatchObject({ status: 'running', budgetUsd: 0.7 });
  }));
