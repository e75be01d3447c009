import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { dump, load, MIGRATIONS, tableNames } from '../store/dump.ts';
import { Parts } from '../store/snapshot-parts.ts';

const everything = (sql) => [...dump(sql, { rows: 0 })];
const inEmptyObject = (work) =>
  runInDurableObject(env.COMPANY.getByName(crypto.randomUUID()), (object, { storage }) =>
    work(storage.sql, object),
  );

/** A snapshot of a company that goes on changing while it is read. */
function takeSnapshot() {
  return withCompany({}, async (company) => {
    company.connect();
    const agent = await company.hire({ name: 'Zoë 🦊' });
    const task = await company.assign(agent, { description: '字'.repeat(100_000) });
    await company.spend(await company.runOf(task), 1234);
    const snapshot = await company.call('snapshots.create');
    const lines = everything(company.sql);
    const parts = [];
    for (let part = 0; part < snapshot.parts; part++) {
      await company.assign(agent);
      const { base64 } = await company.call('snapshots.read', { snapshotId: snapshot.id, part });
      parts.push({ snapshotId: snapshot.id, part, base64 });
    }
    return { companyId: company.id, owner: company.owner, snapshot, parts, lines };
  });
}

test('a snapshot holds every row of every table, as of one instant', async () => {
  const { snapshot, parts, lines } = await takeSnapshot();
  expect(parts.length).toBeGreaterThan(1);
  await inEmptyObject((sql, object) => {
    for (const part of parts) object.stage(part);
    load(sql, new Parts(sql, snapshot.id).read(snapshot.parts), snapshot.schema);
    expect(everything(sql)).toEqual(lines);
    expect(lines.flatMap(({ table }) => table ?? [])).toEqual(tableNames(sql));
  });
});

test('a restore that fails leaves nothing, and can be tried again', async () => {
  const { companyId, owner, snapshot, parts } = await takeSnapshot();
  await inEmptyObject((sql, object) => {
    const restore = (change) => object.restore(owner, { companyId, snapshot: { ...snapshot, ...change } });
    const empty = everything(sql);
    for (const part of parts.slice(0, -1)) object.stage(part);
    expect(restore().refusal.error.message).toMatch(/Nothing was restored.*Part \d+/);
    object.stage(parts.at(-1));
    expect(restore({ rows: 1 }).refusal.error.message).toMatch(/rows/);
    expect(restore({ schema: MIGRATIONS.length + 1 }).refusal.error.message).toMatch(/Upgrade this one/);
    expect(everything(sql)).toEqual(empty);

    expect(restore().refusal).toBeUndefined();
    expect(sql.exec('select status, active_run_id from tasks').one()).toEqual({
      status: 'todo',
      active_run_id: null,
    });
    expect(sql.exec('select outcome, spent_micros from runs').one()).toEqual({
      outcome: 'released',
      spent_micros: 1234,
    });
  });
});

test('a backup of an older schema goes through the migrations that came after it', async () => {
  const { lines, snapshot } = await takeSnapshot();
  await inEmptyObject((sql) => {
    load(sql, lines, snapshot.schema, [...MIGRATIONS, ['alter table agents rename column name to called']]);
    expect(sql.exec('select called from agents').one()).toEqual({ called: 'Zoë 🦊' });
  });
});
