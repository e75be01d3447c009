import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newMachine } from '../support/fixtures.ts';
import { deliver, git, reached } from '../support/workflows.ts';
import { ATTACHED, FIXTURES, findRemote, PASSPHRASE, remoteOf, unpack } from './archives.ts';

const env = { CA_PASSPHRASE: PASSPHRASE };

test.each(readdirSync(FIXTURES))('the home in %s opens whole, and work goes on in it', async (archive) => {
  const machine = newMachine({ env });
  unpack(machine, join(FIXTURES, archive));
  findRemote(machine);
  const facts = JSON.parse(readFileSync(join(machine.home, 'facts.json'), 'utf8'));
  const { companyId, done, newer } = facts;
  if (newer) markSessionsUsed(machine);
  Object.assign(await machine.up(), { companyId });

  for (const [path, answer] of Object.entries(facts.answers))
    expect(await machine.get(path), path).toMatchObject(answer);
  expect(await machine.settled({ id: facts.unsentTaskId })).toMatchObject({
    output: 'From the outbox',
    costUsd: 0.5,
  });
  expect(await machine.get(`/runs/${done.lastRunId}/patch`)).toContain('work.txt');
  expect(await machine.logOf(done.lastRunId)).not.toEqual([]);
  expect(await machine.json('secret', 'list')).toMatchObject([{ name: 'DUMMY' }]);
  expect((await machine.request('GET', '/agents/me', undefined, facts.agentKey)).status).toBe(200);

  if (newer) await expectNewerKinds(machine, newer);

  const [gate] = await machine.get('/approvals?status=pending');
  await machine.api('POST', `/approvals/${gate.id}/approve`);
  expect((await reached(machine, { id: facts.gatedRunId })).status).toBe('done');
  expect(await deliver({ ...facts.webhook, url: machine.gateway.url + facts.webhook.path }, {})).toBe(202);
  expect((await machine.run('Again.', { assigneeAgentId: done.assigneeAgentId })).status).toBe('done');
  expect((await machine.cli('audit', 'verify')).code).toBe(0);

  const other = await newMachine({ env }).up();
  await other.json('restore', join(machine.home, 'company.backup'), '--kit', join(machine.home, 'kit.json'));
  expect(await Object.assign(other, { companyId }).get(`/tasks/${done.id}`)).toMatchObject(done);
  if (newer) expect(await other.get(contentOf(newer.attachment))).toBe(ATTACHED);
});

const contentOf = ({ taskId, id }) => `/tasks/${taskId}/attachments/${id}/content`;

/** A session that is idle for a month ends, as it should. */
function markSessionsUsed({ instance }) {
  const path = join(instance, 'sessions.json');
  writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<="lastUsedAt":)\d+/g, Date.now()));
}

/** What homes hold from 0.2.0 on. */
async function expectNewerKinds(
  machine,
  { inReviewTaskId, attachment, meteredRunId, sessionToken, archivedTaskId },
) {
  expect(await machine.get(contentOf(attachment))).toBe(ATTACHED);
  const run = await machine.get(`/runs/${meteredRunId}`);
  expect([run.meteringReason, run.costUsd > 0]).toEqual(['api_key', true]);
  const sessions = await machine.request('GET', '/api/sessions', undefined, sessionToken);
  expect(sessions.body).toMatchObject([{ current: true }]);
  const archived = await machine.json('archive', 'export', join(machine.home, 'old.archive'));
  expect(archived.filter(({ table }) => table === 'tasks')).toMatchObject([{ id: archivedTaskId }]);
  expect(JSON.stringify(archived)).toContain('Write something old.');

  expect(await machine.get(`/tasks/${inReviewTaskId}/diff`)).toContain('+work');
  await machine.api('POST', `/tasks/${inReviewTaskId}/review`, { verdict: 'approve' });
  expect(await machine.settled({ id: inReviewTaskId })).toMatchObject({ status: 'done' });
  expect(git(remoteOf(machine), 'show', 'main:work.txt')).toBe('work');
}
