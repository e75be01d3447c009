import { existsSync, globSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, test } from 'vitest';
import {
  connectedMachine,
  joinedMachine,
  newMachine,
  newPlane,
  SETUP_TOKEN,
} from '../../support/fixtures.ts';

/** How many rows each table holds, over all the databases of one kind. Empty tables are left out. */
function rowsIn(plane, kind) {
  const counts = {};
  for (const path of globSync(join(plane.instance, 'db', kind, '*/*.sqlite'))) {
    using database = new DatabaseSync(path, { readOnly: true });
    const query = "select name from sqlite_master where type = 'table' and name not glob '_cf*'";
    for (const { name } of path.endsWith('metadata.sqlite') ? [] : database.prepare(query).all()) {
      const { rows } = database.prepare(`select count(*) as rows from "${name}"`).get();
      if (rows && !/migrations|^sqlite_|^__/.test(name)) counts[name] = (counts[name] ?? 0) + rows;
    }
  }
  return counts;
}

test('doctor --control-plane passes against serve with no runner, and leaves nothing behind', async () => {
  const plane = await newPlane();
  const machine = newMachine();
  await machine.json('connect', plane.url, '--setup-token', SETUP_TOKEN);
  const { checks } = await machine.json('doctor', '--control-plane');
  expect(checks.map(({ name, status }) => `${name} ${status}`)).toEqual(
    ['directory', 'company', 'versions', 'socket', 'alarm', 'webhook', 'clean-up'].map(
      (name) => `${name} ok`,
    ),
  );
  await plane.stop();
  expect([rowsIn(plane, 'd1'), rowsIn(plane, 'do')]).toEqual([{ devices: 1 }, {}]);
  expect(await machine.cli('doctor', '--control-plane')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^FAIL +directory +Cannot reach the control plane/),
  });
});

test('an owner deletes a company, its runs stop, and its backup brings it back', async () => {
  const plane = await newPlane();
  const owner = await connectedMachine(plane.url);
  const { id } = await owner.createCompany();
  const colleague = await joinedMachine(owner, {}, '--max-runs', '0');
  const done = await owner.run('return "kept"');
  const started = owner.mailbox();
  await owner.assign(`${started.post('process.pid')} await forever()`);
  const pid = await started.read();

  const remove = (machine, ...flags) => machine.cli('company', 'delete', 'Acme', ...flags);
  expect((await remove(colleague, '--yes', '--no-backup')).stderr).toContain('Only an owner');
  for (const flags of [[], ['--yes'], ['--no-backup']])
    expect((await remove(owner, ...flags)).stderr).toContain('Add --yes, and either --backup or --no-backup');
  expect(await remove(owner, '--yes', '--backup', 'acme.backup')).toMatchObject({ code: 0 });

  expect(existsSync(`/proc/${pid}`)).toBe(false);
  expect(await owner.get('/api/companies')).toEqual([]);
  expect((await owner.get('/api/machine')).companies).toEqual([]);
  expect((await colleague.request('GET', '/tasks')).status).toBe(401);
  expect([rowsIn(plane, 'd1'), rowsIn(plane, 'do')]).toEqual([{ devices: 1 }, {}]);

  owner.companyId = undefined;
  await owner.json('restore', 'acme.backup');
  owner.companyId = id;
  expect(await owner.get(`/tasks/${done.id}`)).toMatchObject({ output: 'kept' });
  expect(await owner.run('return "again"')).toMatchObject({ status: 'done' });
  expect(await owner.json('audit', 'verify')).toMatchObject({ ok: true });
});
