import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  connectedMachine,
  joinedMachine,
  newMachine,
  newPlane,
  SETUP_TOKEN,
} from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { rowsIn } from '../../support/stored-rows.ts';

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

test('an interrupted check cleans up, and an owner can delete what a killed one left', async () => {
  const owner = await connectedMachine((await newPlane()).url);
  const companies = () => owner.get('/api/companies');
  const stopCheck = async (signal) => {
    const check = owner.spawn('doctor', '--control-plane');
    await until(async () => (await companies()).length);
    check.kill(signal);
    return (await once(check, 'exit'))[0];
  };
  expect(await stopCheck('SIGINT')).toBe(1);
  expect(await companies()).toEqual([]);
  await stopCheck('SIGKILL');
  await owner.json('company', 'delete', (await companies())[0].id, '--yes', '--no-backup');
  expect(await companies()).toEqual([]);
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
  await owner.json('archive', 'schedule', owner.dir);
  writeFileSync(join(owner.dir, 'words'), 'a passphrase that is long enough');
  const withKeys = ['--with-keys', '--passphrase-file', join(owner.dir, 'words')];
  expect((await remove(owner, '--yes', '--no-backup', ...withKeys)).stderr).toContain('cannot be given');
  expect(await remove(owner, '--yes', '--backup', 'acme.backup', ...withKeys)).toMatchObject({ code: 0 });
  expect(readFileSync(join(owner.instance, 'config.json'), 'utf8')).not.toContain(id);
  await newMachine().json('restore', join(owner.dir, 'acme.backup'), '--check', ...withKeys.slice(1));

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
