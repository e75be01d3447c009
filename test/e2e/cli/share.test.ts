import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newMachine, newPlane, SETUP_TOKEN } from '../../support/fixtures.ts';

test('share moves every company of a laptop to a control plane, and its invite lets a colleague in', async () => {
  const [laptop, plane] = await Promise.all([newMachine().up(), newPlane()]);
  await laptop.createCompany({ name: 'Side project' });
  await laptop.createCompany();
  const task = await laptop.run('return "made alone"');
  const share = (token) => laptop.cli('share', plane.url, '--setup-token', token, '--json');
  expect((await laptop.request('POST', '/invites', {})).body.error.message).toMatch(/company-agents share$/);
  expect((await laptop.cli('share')).stderr).toContain('company-agents deploy');
  expect((await share(SETUP_TOKEN)).stderr).toContain('Stop `company-agents up` first');

  await laptop.stop();
  expect(await share('a-wrong-token')).toMatchObject({ code: 1, stderr: expect.stringContaining('token') });
  expect(existsSync(join(laptop.instance, 'connection.json'))).toBe(false);

  const { stdout, stderr } = await share(SETUP_TOKEN);
  expect(stderr).toContain('Moving Acme');
  const { companies } = JSON.parse(stdout);
  expect(companies.map(({ name }) => name).sort()).toEqual(['Acme', 'Side project']);
  expect(readdirSync(laptop.instance).join()).not.toContain('moving-');

  const colleague = newMachine();
  await colleague.json('join', companies.find(({ id }) => id === laptop.companyId).invite.code);
  await Promise.all([
    laptop.up(),
    Object.assign(colleague, { companyId: laptop.companyId }).up('--max-runs', '0'),
  ]);
  expect(await colleague.get(`/tasks/${task.id}`)).toMatchObject({ status: 'done', output: 'made alone' });
  const { assigneeAgentId } = task;
  expect((await colleague.run('return "together"', { assigneeAgentId })).output).toBe('together');
});
