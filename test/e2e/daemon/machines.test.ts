import { expect, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { scriptAdapter, until } from '../../support/machine.ts';

const machine = sharedMachine({}, '--name', 'Build box', '--labels', 'gpu,eu', '--max-runs', '1');

async function configure(config) {
  const reads = () => machine.output.split('config.json again').length;
  const before = reads();
  machine.writeConfig({ ...config, adapters: { script: scriptAdapter() } });
  await until(() => reads() > before);
}

test('work that the owner does not accept waits with the reason, and starts when it is allowed', async () => {
  await machine.createCompany();
  await configure({ accept: { agents: ['reviewer'] } });
  const task = await machine.assign('return 1');
  await expect
    .poll(async () => (await machine.get(`/tasks/${task.id}`)).statusReason?.message)
    .toContain('Build box does not accept the agent worker');
  expect(await machine.json('runner', 'list')).toMatchObject([
    { name: 'Build box', labels: ['gpu', 'eu'], online: true, accepts: { agents: ['reviewer'] } },
  ]);
  await configure({});
  expect(await machine.settled(task)).toMatchObject({ status: 'done', attempts: 0 });
});

test('status shows what runs, what waits and why, and what needs a person', async () => {
  await machine.createCompany({ name: 'Status Inc' });
  await machine.run(`say({ type: 'cost', cost: { usd: 9 } }); await forever()`, { title: 'Too dear' });
  const gate = machine.mailbox();
  const running = await machine.assign(`${gate.wait} return 1`, { title: 'Under way' });
  await machine.assign('return 1', { title: 'Picky', placement: { labels: ['arm'] } });
  await until(async () => (await machine.get('/api/machine')).activeRuns);

  const { stdout } = await machine.cli('status', '--company', 'Status Inc');
  expect(stdout).toMatch(/Slots +1 of 1 in use/);
  expect(stdout).toMatch(/Running here +\w{8} Under way/);
  expect(stdout).toMatch(/Waiting +task 3, Picky: No connected machine .* arm/);
  expect(stdout).toMatch(/Needs a person +approval \w{8}.*\n +task 1, Too dear/);
  expect((await machine.json('status')).companies).toMatchObject([
    { connected: true, work: { waiting: [{ statusReason: { code: 'no_labels' } }] } },
  ]);
  gate.open();
  await machine.settled(running);
});

test('two busy companies take turns at one slot, and no grant is handed back', async () => {
  const gate = machine.mailbox();
  const companies = [];
  for (const name of ['A', 'B']) {
    companies.push((await machine.createCompany({ name })).id);
    await until(async () => (await machine.get('/runners')).length);
    const { id: assigneeAgentId } = await machine.hire();
    for (let made = 0; made < 3; made++) {
      await machine.assign(`${gate.wait} return 1`, { title: `Turn of ${name}`, assigneeAgentId });
      await until(() => machine.output.includes('Turn of A'));
    }
  }
  gate.open();
  const outcomes = async () =>
    (await Promise.all(companies.map((id) => machine.get(`/api/companies/${id}/runs`))))
      .flat()
      .map(({ outcome }) => outcome);
  await expect.poll(outcomes).toEqual(Array(6).fill('completed'));
  expect(machine.output.match(/(?<=Turn of )\w/g).join('')).toBe('ABABAB');
});

test('a bad label is refused before anything starts', async () => {
  expect(await machine.cli('up', '--labels', 'two words')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--labels'),
  });
});
