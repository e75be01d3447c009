import { expect, test } from 'vitest';
import { until } from '../support/machine.ts';
import { startCluster } from './cluster.ts';

async function clusterWithRunner(leaseTtlSec) {
  const cluster = await startCluster();
  await cluster.owner.createCompany({ settings: { leaseTtlSec } });
  return { ...cluster, runner: await cluster.addRunner() };
}

test('a comment that comes while a machine sleeps reaches its run, once, and a rewritten task starts anew', async () => {
  const { owner, runner } = await clusterWithRunner(3);
  const boxes = [owner.mailbox(), owner.mailbox()];
  const listener = await owner.assign(`${boxes[0].post('1')} await next('comment');
    return received.filter(({ type }) => type === 'comment').map((each) => JSON.stringify(each))`);
  const gate = owner.mailbox();
  const rewritten = await owner.assign(`${boxes[1].post('1')} ${gate.wait} return 'the old text'`);
  for (const box of boxes) await box.read();

  runner.process.kill('SIGSTOP');
  for (const task of [listener, rewritten]) await owner.settled(task, ['todo']);
  await owner.api('POST', `/tasks/${listener.id}/comments`, { body: 'Use the staging database' });
  await owner.api('POST', `/tasks/${rewritten.id}/cancel`);
  await owner.api('PATCH', `/tasks/${rewritten.id}`, { description: "return 'the new text'" });
  await owner.api('POST', `/tasks/${rewritten.id}/retry`, {});
  gate.open();
  runner.process.kill('SIGCONT');

  expect((await owner.settled(listener)).output).toEqual([expect.stringContaining('staging database')]);
  expect(await owner.runsOf(listener)).toHaveLength(1);
  expect((await owner.settled(rewritten)).output).toBe('the new text');
});

test('in an outage, @board still calls a person, and a run that is being set up blames no agent', async () => {
  const { owner, runner } = await clusterWithRunner(60);
  const [started, gate, told] = [owner.mailbox(), owner.mailbox(), owner.mailbox()];
  const task = await owner.assign(`${started.post('1')} ${gate.wait}
    const reply = await call('post_comment', { text: '@board the disk is on fire' });
    ${told.post('reply.value ?? reply')} return 1`);
  await started.read();
  runner.network.cut();
  gate.open();
  expect(await told.read()).toMatchObject({ warning: expect.stringContaining('shown to people') });
  runner.network.heal();
  await owner.settled(task);
  expect(await owner.get('/inbox')).toMatchObject([{ kind: 'mention', taskId: task.id }]);

  // The grant comes by the socket, which stays up. The thread of a mention is then fetched by a request.
  const helper = await owner.hire({ name: 'Helper' });
  runner.network.refuseRequests();
  const body = '@helper have a look';
  await owner.api('POST', `/tasks/${task.id}/comments`, { body, reopen: false });
  const [reply] = await owner.get(`/tasks?assigneeAgentId=${helper.id}`);
  await owner.api('PATCH', `/tasks/${reply.id}`, { description: 'return 1' });
  expect(await until(async () => (await owner.runsOf(reply))[0]?.outcome)).toBe('released');
  runner.network.heal();
  expect(JSON.stringify(await runner.logOf((await owner.runsOf(reply))[0].id))).toContain(
    'handed back in 1 s',
  );
  expect(await owner.settled(reply)).toMatchObject({ status: 'done', attempts: 0 });
  expect((await owner.get(`/agents/${helper.id}`)).status).toBe('idle');
});
