import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newMachine } from '../support/fixtures.ts';
import { deliver, reached } from '../support/workflows.ts';
import { FIXTURES, PASSPHRASE } from './archives.ts';

const env = { CA_PASSPHRASE: PASSPHRASE };

test.each(readdirSync(FIXTURES))('the home in %s opens whole, and work goes on in it', async (archive) => {
  const machine = newMachine({ env });
  execFileSync('tar', ['-xzf', join(FIXTURES, archive), '--no-same-owner', '-C', machine.home]);
  const facts = JSON.parse(readFileSync(join(machine.home, 'facts.json'), 'utf8'));
  const { companyId, done } = facts;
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

  const [gate] = await machine.get('/approvals?status=pending');
  await machine.api('POST', `/approvals/${gate.id}/approve`);
  expect((await reached(machine, { id: facts.gatedRunId })).status).toBe('done');
  expect(await deliver({ ...facts.webhook, url: machine.gateway.url + facts.webhook.path }, {})).toBe(202);
  expect((await machine.run('Again.', { assigneeAgentId: done.assigneeAgentId })).status).toBe('done');
  expect((await machine.cli('audit', 'verify')).code).toBe(0);

  const other = await newMachine({ env }).up();
  await other.json('restore', join(machine.home, 'company.backup'), '--kit', join(machine.home, 'kit.json'));
  expect(await Object.assign(other, { companyId }).get(`/tasks/${done.id}`)).toMatchObject(done);
});
