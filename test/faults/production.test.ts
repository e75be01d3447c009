import { afterAll, beforeAll, expect, test } from 'vitest';
import { SETUP_TOKEN } from '../support/fixtures.ts';
import { loopbackServer } from '../support/loopback.ts';
import { TestMachine, until } from '../support/machine.ts';
import { deliver } from '../support/workflows.ts';
import { ProductionPlane } from './production.ts';

const plane = new ProductionPlane();
const owner = new TestMachine();

beforeAll(async () => {
  await owner.json('connect', (await plane.start()).url, '--setup-token', SETUP_TOKEN);
  await owner.up();
});
afterAll(async () => {
  await owner.dispose();
  await plane.dispose();
});

async function newWebhook(signing = 'github') {
  await owner.createCompany();
  const triggers = [{ kind: 'webhook', signing }];
  const [webhook] = (await owner.api('POST', '/routines', { title: 'Hook', triggers })).webhooks;
  await until(async () => (await owner.get('/audit?action=delivery_key.published')).length);
  return webhook;
}

const actions = async (action) => (await owner.get(`/audit?action=${action}`)).length;

test('with the clock frozen, an alarm that queues a notification is followed by the next', async () => {
  await owner.createCompany({ settings: { retryBackoffSec: 0.3, maxAttempts: 2 } });
  const receiver = await loopbackServer((_, response) => response.end());
  // The retry is granted by an alarm, and the grant queues a notification for that same instant.
  await owner.api('POST', '/notifications', { url: receiver.url, events: ['run.granted'] });
  expect(await owner.run('process.exit(1)')).toMatchObject({ status: 'failed', attempts: 2 });
  await expect.poll(() => receiver.requests.length, { timeout: 20_000 }).toBe(2);
});

test('a lost alarm is restored when a machine connects, and when the object wakes', async () => {
  for (const cure of ['connect', 'wake']) {
    await owner.createCompany({ settings: { retryBackoffSec: 3, maxAttempts: 2 } });
    const task = await owner.assign('process.exit(1)');
    await until(async () => (await owner.get(`/tasks/${task.id}`)).attempts);
    const { dropped } = await plane.faults();
    expect(await plane.faults({ dropAlarmOf: owner.companyId })).toMatchObject({ dropped: dropped + 1 });
    const restarted = cure === 'connect' ? owner : plane;
    await restarted.stop();
    await (cure === 'connect' ? owner.up() : plane.serve(new URL(plane.url).port));
    expect(await owner.settled(task)).toMatchObject({ status: 'failed', attempts: 2 });
  }
});

test('calls that fail before or after they are carried out each happen once, and answer as usual', async () => {
  const webhook = await newWebhook('bearer');
  const { transient } = await plane.faults();
  await plane.during('transient', async () => {
    for (let round = 0; round < 3; round++) {
      const path = `/triggers/${webhook.triggerId}/rotate-secret`;
      const { secret } = await owner.api('POST', path, { graceSec: 0 });
      // This sender gives no id by which a copy could be known.
      const headers = { authorization: `Bearer ${secret}` };
      expect((await fetch(webhook.url, { method: 'POST', headers, body: '{}' })).status).toBe(202);
    }
    const { id } = await owner.api('POST', '/invites', {});
    await owner.api('DELETE', `/invites/${id}`);
  });
  expect((await plane.faults()).transient).toBeGreaterThan(transient + 20);
  expect(await actions('trigger.secret_rotated')).toBe(3);
  expect(await owner.get('/deliveries?status=accepted')).toHaveLength(3);
  expect([await actions('invite.created'), await actions('invite.revoked')]).toEqual([1, 1]);
});

test('an overloaded object is not called again, and a webhook is told to come back', async () => {
  const webhook = await newWebhook();
  await owner.stop();
  const { calls } = await plane.faults();
  const answer = await plane.during('overloaded', () => fetch(webhook.url, { method: 'POST' }));
  expect([answer.status, answer.headers.get('retry-after')]).toEqual([503, '60']);
  expect((await plane.faults()).calls).toBe(calls + 1);
  await owner.up();
});

test('a spent quota is named, loses nothing, and leaves the hours to redeliver in status', async () => {
  const webhook = await newWebhook();
  const [started, gate] = [owner.mailbox(), owner.mailbox()];
  const task = await owner.assign(
    `${started.post('true')} ${gate.wait} say({ type: 'cost', cost: { usd: 0.25 } }); return 'kept'`,
  );
  await started.read();
  const status = async () => (await owner.cli('status', '--company', owner.companyId)).stdout;
  const named = /free daily quota of rows written is spent\. It resets at 00:00 UTC/;
  await plane.during('quota', async () => {
    const refused = await owner.request('POST', '/agents', { name: 'Late', adapterType: 'script' });
    expect(refused).toMatchObject({
      status: 503,
      body: { error: { message: expect.stringMatching(named) } },
    });
    expect(await deliver(webhook, {})).toBe(503);
    // The directory has a quota of its own, so members can still be changed.
    await owner.api('POST', '/invites', {});
    gate.open();
    await expect.poll(status).toMatch(named);
  });
  expect(await owner.settled(task)).toMatchObject({ status: 'done', output: 'kept', costUsd: 0.25 });
  await expect
    .poll(status)
    .toMatch(/Webhooks could not be taken .* from [\d-]+ \d\d:00 to [\d-]+ \d\d:00 UTC/);
  expect(await actions('invite.created')).toBe(1);
  expect(plane.output).not.toContain('Exceeded');
});

test('hours in which the Worker was not run at all are named, though the socket stayed open', async () => {
  const webhook = await newWebhook();
  const status = async () => (await owner.cli('status', '--company', owner.companyId)).stdout;
  await plane.during('requestQuota', async () => {
    expect(await deliver(webhook, {})).toBe(429);
    expect(await status()).toContain('quota of Worker requests is spent');
  });
  expect(await status()).toContain('Webhooks could not be taken');
});

test('routine events are held, until one is dear or somebody asks, and outlive a killed runner', async () => {
  await owner.createCompany();
  const [small, dear, last] = [owner.mailbox(), owner.mailbox(), owner.mailbox()];
  const spend = (usd) => `say({ type: 'cost', cost: { usd: ${usd} } }); await call('get_budget');`;
  const task = await owner.assign(
    `if (require('fs').existsSync('${last.path}')) return 'resumed';
     ${spend(0.01)} ${small.post('1')} ${dear.wait} ${spend(0.2)}
     await api('GET', ''); ${spend(0.04)} ${last.post('1')} await forever()`,
  );
  const unsent = async () =>
    (await owner.get('/api/machine')).companies.find(({ id }) => id === owner.companyId).unsentEvents;
  await small.read();
  expect(await unsent()).toBeGreaterThanOrEqual(3);
  expect(await owner.get(`/tasks/${task.id}`)).toMatchObject({ costUsd: 0.01 });
  dear.open();
  await last.read();
  expect(await unsent()).toBe(2);
  await owner.stop('SIGKILL');
  await owner.up();
  expect(await owner.settled(task)).toMatchObject({ output: 'resumed', costUsd: 0.25 });
});

test('a delivery that is too large is refused and logged', async () => {
  const webhook = await newWebhook();
  const payload = { text: 'x'.repeat(1_100_000) };
  expect(await deliver(webhook, payload)).toBe(413);
  expect(await owner.json('trigger', 'deliveries')).toMatchObject([
    {
      status: 'rejected',
      bytes: JSON.stringify(payload).length,
      reason: expect.stringContaining('over the limit'),
    },
  ]);
});

test('doctor --control-plane names the step that fails', async () => {
  const { code, stdout } = await plane.during('quota', () => owner.cli('doctor', '--control-plane'));
  expect(code).toBe(1);
  expect(stdout).toMatch(/ok +directory.*\nFAIL +company .*quota of rows written is spent/);
});
