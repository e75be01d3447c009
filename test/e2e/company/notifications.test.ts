import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { sharedMachine } from '../../support/fixtures.ts';
import { ROOT, until } from '../../support/machine.ts';

const { Webhook } = createRequire(join(ROOT, 'control-plane/package.json'))('standardwebhooks');
const machine = sharedMachine();

/** A receiver that answers with each of `statuses` in turn, and then with 204. */
async function newReceiver(...statuses) {
  const received = [];
  const server = createServer(async (request, response) => {
    received.push({ path: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(statuses.shift() ?? 204, { location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { received, url: `http://127.0.0.1:${server.address().port}/hook` };
}

test('a failed task reaches the inbox and a webhook, signed, retried, and with none of its words', async () => {
  const company = await machine.createCompany();
  const { received, url } = await newReceiver(500);
  const { id, secret } = await machine.json('notification', 'create', url);
  await machine.run('return 1');
  const task = await machine.run(`await call('mark_failed', { reason: 'quokka' })`, {
    title: 'Feed the quokka',
  });
  expect(await machine.json('inbox')).toMatchObject([
    { kind: 'task_failed', id: task.id, taskTitle: 'Feed the quokka' },
  ]);

  await expect
    .poll(() => machine.get(`/notifications/${id}/deliveries`))
    .toMatchObject([{ event: 'task.failed', status: 'delivered', attempts: 2, result: 'HTTP 204' }]);
  expect(new Set(received.map(({ headers }) => headers['webhook-id'])).size).toBe(1);
  for (const { body, headers } of received) {
    expect(new Webhook(secret).verify(body, headers)).toMatchObject({
      type: 'task.failed',
      data: { companyId: company.id, subjectId: task.id },
    });
  }
  expect(JSON.stringify(received)).not.toContain('quokka');
  expect(JSON.stringify([await machine.get('/notifications'), await machine.get('/audit')])).not.toContain(
    secret,
  );
});

test('a test says how it went and follows no redirect; 410 turns a webhook off until a test succeeds', async () => {
  await machine.createCompany();
  const { received, url } = await newReceiver(307, 410);
  const { id } = await machine.api('POST', '/notifications', { url, events: ['agent.*'] });
  await expect(machine.json('notification', 'test', id)).rejects.toThrow('HTTP 307');
  await machine.hire();
  await until(async () => !(await machine.get('/notifications'))[0].enabled);
  await machine.hire();
  expect(await machine.json('notification', 'test', id)).toMatchObject({ status: 'delivered' });
  expect(received.map(({ path }) => path)).toEqual(['/hook', '/hook', '/hook']);
  expect(await machine.get('/notifications')).toMatchObject([{ enabled: true }]);
  await machine.json('notification', 'remove', id);
  expect(await machine.get('/notifications')).toEqual([]);
});

test('Slack and Discord get a message in their own form, with no sealed text and no live markup', async () => {
  await machine.createCompany();
  const [slack, discord] = [await newReceiver(), await newReceiver(204, 404)];
  await machine.json('notification', 'create', slack.url, '--format', 'slack');
  await machine.api('POST', '/notifications', { url: discord.url, format: 'discord' });
  const agent = await machine.hire({ name: '<!here> *@everyone*' });
  const fail = () =>
    machine.run(`await call('mark_failed', { reason: 'quokka' })`, {
      title: 'quokka',
      assigneeAgentId: agent.id,
    });
  await fail();
  await until(() => slack.received.length && discord.received.length);
  expect(JSON.parse(slack.received[0].body)).toMatchObject({
    text: expect.stringMatching(/^Acme: Task 1 \(&lt;!here&gt; \*@everyone\*\) failed\..*task show 1$/s),
    mrkdwn: false,
  });
  expect(JSON.parse(discord.received[0].body)).toEqual({
    content: expect.stringContaining('Task 1 (\\<!here\\> \\*@everyone\\*) failed.'),
    allowed_mentions: { parse: [] },
  });

  const task = await machine.assign(`await call('request_approval', { reason: 'quokka' })`);
  await until(async () => slack.received.length > 1 && !(await machine.get('/notifications'))[1].enabled);
  expect(JSON.parse(slack.received[1].body).text).toContain('A decision is needed on task 2.');
  expect(JSON.stringify([slack.received, discord.received])).not.toMatch(/quokka|ca1\./);
  await machine.api('POST', `/tasks/${task.id}/cancel`);
});
