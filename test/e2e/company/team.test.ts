import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { connectedMachine, joinedMachine, newMachine, SETUP_TOKEN } from '../../support/fixtures.ts';
import { TestMachine, until } from '../../support/machine.ts';
import { isAlive } from '../../support/processes.ts';

const plane = new TestMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } });
/** It has no run slots, so every task runs on a machine that joined. */
const owner = new TestMachine({ config: { name: 'desk', maxRuns: 0 } });

beforeAll(async () => {
  await owner.json('connect', await plane.serve(), '--setup-token', SETUP_TOKEN);
  await owner.up();
});
afterAll(() => owner.dispose().then(() => plane.dispose()));

/** Starts a task that holds its machine until `gate` opens, and answers with the agent's pid too. */
async function heldTask(gate) {
  const pid = owner.mailbox();
  const task = await owner.assign(`${pid.post('process.pid')} ${gate.wait} return process.env.HOME`);
  return { task, pid: await pid.read() };
}

test('a task made on one machine runs on the other, and reads the same on both', async () => {
  const first = await owner.createCompany();
  const other = newMachine();
  const printed = await owner.cli('invite', '--company', first.id, '--name', 'Ada');
  const code = printed.stdout.trim().split(' ').at(-1);
  expect((await other.cli('join', code.slice(0, -9))).stderr).toMatch(/cut short or damaged/);
  const { deviceId } = await other.json('join', `${code.slice(0, 70)}\r\n${code.slice(70)}`);
  expect((await newMachine().cli('join', code)).stderr).toMatch(/already been used/);
  const second = await owner.createCompany({ name: 'Second' });
  await other.json('join', (await owner.json('invite')).code);
  await other.up();

  for (const { id } of [first, second]) {
    owner.companyId = other.companyId = id;
    const task = await owner.run('return process.env.HOME', { title: 'Zürich – 東京' });
    expect(task).toMatchObject({ status: 'done', title: 'Zürich – 東京', output: other.dir });
    expect(await owner.runsOf(task)).toMatchObject([{ runnerId: deviceId }]);
    expect(await other.json('task', 'show', task.id)).toEqual(await owner.json('task', 'show', task.id));
  }
});

test('removing a device stops its run, moves the task, and rotates the key for the rest, online or not', async () => {
  await owner.createCompany();
  const asleep = await joinedMachine(owner, { config: { name: 'asleep' } });
  await asleep.stop();
  const leaver = await joinedMachine(owner, { config: { name: 'leaver' } });
  const gate = owner.mailbox();
  const { task, pid } = await heldTask(gate);
  const unused = await owner.api('POST', '/invites', {});

  const { rotation } = await owner.json('device', 'remove', 'leaver');

  expect(rotation).toMatchObject({
    epoch: 2,
    recipients: [{ name: 'desk' }, { name: 'asleep' }],
    refused: [],
  });
  await until(() => !isAlive(pid));
  expect((await leaver.get('/api/machine')).companies).toMatchObject([{ connected: false }]);
  expect((await leaver.request('GET', '/tasks')).status).toBe(401);
  expect((await newMachine().cli('join', unused.code)).stderr).toMatch(/revoked/);

  await owner.json('key', 'rotate');
  const later = await owner.assign('return "under the third key"');
  gate.open();
  await asleep.up();
  expect(await owner.settled(task)).toMatchObject({ status: 'done', output: asleep.dir });
  expect(await owner.settled(later)).toMatchObject({ status: 'done', output: 'under the third key' });
});

test('a member who is made a viewer loses their run at once, and can still read', async () => {
  await owner.createCompany();
  const member = await joinedMachine(owner, { invite: { name: 'Ada' } });
  const { task, pid } = await heldTask(owner.mailbox());

  await owner.json('member', 'update', 'ada', '--role', 'viewer');

  await until(() => !isAlive(pid));
  await until(async () => (await member.get('/api/machine')).companies[0].connected);
  expect(await member.get(`/tasks/${task.id}`)).toMatchObject({ status: 'todo', title: 'A task' });
  expect((await member.request('POST', '/agents', { name: 'No', adapterType: 'script' })).status).toBe(403);
  expect((await member.cli('invite')).stderr).toMatch(/needs the owner role/);
  expect((await member.cli('key', 'rotate')).stderr).toMatch(/needs the owner role/);
});

test('a removal whose rotation never happened is finished by the next owner to connect', async () => {
  await owner.createCompany();
  const coOwner = await joinedMachine(owner, { invite: { role: 'owner' } });
  await coOwner.stop();

  // A device that removes itself makes no key.
  const { id } = await owner.get('/api/machine');
  expect(await owner.api('DELETE', `/devices/${id}`)).toEqual({ removedIds: [id], rotation: null });

  await coOwner.up();
  const rotated = await until(async () =>
    (await coOwner.get('/audit')).find(({ action }) => action === 'key.rotated'),
  );
  expect(rotated.details).toEqual({ epoch: 2, recipients: 1 });
});

test('a recovery kit restores access when every device is lost, after later rotations too', async () => {
  const env = { CA_PASSPHRASE: 'pâté en croûte, twice' };
  const lost = await connectedMachine(plane.url, { env, config: { name: 'lost' } });
  await lost.createCompany();
  const kit = join(owner.dir, 'kit.json');
  await lost.json('recovery-kit', 'create', kit);
  await lost.api('POST', '/keys/rotate');
  await lost.api('POST', '/keys/rotate');
  const task = await lost.run('return "written under the third key"');
  await lost.dispose();

  const fresh = newMachine({ env: { CA_PASSPHRASE: 'not the passphrase' } });
  expect((await fresh.cli('recover', kit)).stderr).toMatch(/passphrase does not open/);
  // As Notepad would save them.
  const asUtf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  writeFileSync(kit, asUtf16(readFileSync(kit, 'utf8')));
  writeFileSync(join(fresh.dir, 'passphrase.txt'), asUtf16(`${env.CA_PASSPHRASE.normalize('NFD')}\n`));
  const { company, member } = await fresh.json('recover', kit, '--passphrase-file', 'passphrase.txt');
  expect(member.role).toBe('owner');
  await Object.assign(fresh, { companyId: company.id }).up();
  expect((await fresh.get(`/tasks/${task.id}`)).output).toBe('written under the third key');

  expect((await fresh.json('device', 'remove', 'lost')).rotation.recipients).toHaveLength(2);
  const [{ id }] = await fresh.json('recovery-kit', 'list');
  expect((await fresh.json('recovery-kit', 'revoke', id)).rotation.recipients).toHaveLength(1);
  expect((await newMachine({ env }).cli('recover', kit)).stderr).toMatch(/no such invite or recovery kit/);
});

test('serve and connect name what is wrong', async () => {
  const machine = newMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } });
  const { port } = new URL(plane.url);
  expect(await (await fetch(`${plane.url}/healthz`)).json()).toEqual({ ok: true });
  expect((await machine.cli('serve', '--port', port)).stderr).toContain(`Port ${port} is already in use`);
  expect((await newMachine().cli('serve', '--port', '0')).stderr).toMatch(/Set CA_SETUP_TOKEN/);
  expect((await machine.cli('connect', plane.url, '--setup-token', 'wrong')).stderr).toMatch(
    /not the setup token/,
  );
  expect((await machine.cli('connect', 'example')).stderr).toMatch(/not a control plane's URL/);
  expect((await owner.cli('connect', plane.url, '--setup-token', SETUP_TOKEN)).stderr).toMatch(
    /Stop company-agents up/,
  );
});

test("a home's embedded companies become a team's when it serves them", async () => {
  const machine = await newMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } }).up();
  await machine.createCompany();
  expect((await machine.cli('invite')).stderr).toMatch(/embedded control plane/);
  await machine.stop();

  const server = newMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN, COMPANY_AGENTS_HOME: machine.home } });
  await machine.json('connect', await server.serve(), '--switch');
  await machine.up();
  expect(await newMachine().json('join', (await machine.json('invite')).code)).toMatchObject({
    company: { name: 'Acme' },
  });
});
