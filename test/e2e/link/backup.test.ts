import { createHmac } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  connectedMachine,
  joinedMachine,
  newMachine,
  newPlane,
  SETUP_TOKEN,
  sharedMachine,
} from '../../support/fixtures.ts';

const env = { CA_PASSPHRASE: 'correct horse battery staple' };
const source = sharedMachine({ env });
const auditOf = (machine) => machine.get('/audit?order=asc&limit=500');

test('a company moves from the embedded control plane to a served one, with its ledger and audit log', async () => {
  const machine = await newMachine().up();
  const company = await machine.createCompany({ budgetUsd: 50 });
  const done = await machine.run("say({ type: 'cost', cost: { usd: 0.25 } }); return 'the findings'");
  await machine.hire({ name: 'Triager' });
  const workflow = JSON.stringify({
    name: 'Triage',
    triggers: [{ kind: 'webhook', signing: 'github' }],
    steps: [{ id: 'echo', agent: 'triager', prompt: '// {{trigger.body.number}}\nreturn "triaged"' }],
  });
  const [webhook] = (await machine.api('POST', '/workflows/apply', { source: workflow })).webhooks;
  const gate = machine.mailbox();
  const running = await machine.assign(`${gate.wait} return 'second try'`);
  await machine.settled(running, ['in_progress']);
  const [audit, costs] = [await auditOf(machine), await machine.json('cost', 'report')];
  await machine.json('backup', 'acme.backup');
  // The old history goes on past the backup, and the machine sees it.
  await machine.hire({ name: 'Too late' });
  await machine.stop();

  const { url } = await newPlane();
  const refused = await machine.cli('connect', url, '--setup-token', SETUP_TOKEN);
  expect(refused.stderr).toMatch(/companies on its embedded control plane.*--switch/);
  await machine.json('connect', url, '--setup-token', SETUP_TOKEN, '--switch');
  await machine.up();
  expect(await machine.json('restore', 'acme.backup')).toMatchObject({ id: company.id, name: 'Acme' });

  expect(await machine.get(`/tasks/${done.id}`)).toEqual(done);
  expect(costs.totalUsd).toBe(0.25);
  expect((await machine.json('cost', 'report')).totalUsd).toBe(0.25);
  expect((await auditOf(machine)).slice(0, audit.length)).toEqual(audit);
  expect(await machine.json('audit', 'verify')).toMatchObject({ ok: true });
  gate.open();
  expect(await machine.settled(running)).toMatchObject({ status: 'done', output: 'second try' });
  expect((await machine.runsOf(running)).map(({ fencingToken }) => fencingToken)).toEqual([1, 2]);

  const body = '{"number":7}';
  const signature = `sha256=${createHmac('sha256', webhook.secret).update(body).digest('hex')}`;
  const headers = { 'content-type': 'application/json', 'x-hub-signature-256': signature };
  const delivery = await fetch(url + new URL(webhook.url).pathname, { method: 'POST', headers, body });
  expect(delivery.status).toBe(202);
  await expect.poll(async () => (await machine.get('/workflow-runs'))[0]?.status).toBe('done');
  expect((await machine.cli('restore', 'acme.backup')).stderr).toMatch(/already on this control plane/);
});

test('a backup is sealed, and opens elsewhere only whole, with its passphrase or a recovery kit', async () => {
  await source.createCompany();
  const agent = await source.hire({ name: 'Zebulon', adapterType: 'absent' });
  const task = await source.assign('字'.repeat(100_000), { assigneeAgentId: agent.id });
  const [kit, plain, keyed] = ['kit.json', 'plain.backup', 'keyed.backup'].map((name) =>
    join(source.dir, name),
  );
  await source.json('recovery-kit', 'create', kit);
  await source.api('POST', '/keys/rotate');
  await source.json('backup', plain);
  await source.json('backup', keyed, '--with-keys');
  const text = readFileSync(keyed, 'utf8');
  const lines = text.trimEnd().split('\n');
  expect(lines.length).toBeGreaterThan(3);
  expect(text).not.toContain('Zebulon');
  expect(statSync(keyed).mode & 0o777).toBe(0o600);
  expect((await source.cli('backup', keyed)).stderr).toMatch(/already exists/);

  const fresh = await newMachine({ env }).up();
  const saved = (content) => {
    writeFileSync(join(fresh.dir, 'variant'), content);
    return 'variant';
  };
  const refusal = async (...args) => (await fresh.cli('restore', ...args)).stderr;
  expect(await refusal(plain)).toMatch(/lacks the key/);
  expect(await refusal(keyed, '--passphrase-file', saved('another passphrase'))).toMatch(
    /passphrase does not open/,
  );
  expect(await refusal(saved(lines.slice(0, -1).join('\n')))).toMatch(/cut short/);
  expect(await refusal(saved([0, 1, 3, 2].map((line) => lines[line]).join('\n')))).toMatch(
    /Line 3 .* does not open/,
  );
  expect(await refusal(saved(text + '\0'.repeat(9_000_000)))).toMatch(/has a line of over/);
  await fresh.json('restore', saved(Buffer.from(`\uFEFF${text}`, 'utf16le')), '--check');
  expect(await refusal(kit)).toMatch(/not a company-agents backup/);
  expect(await fresh.get('/api/companies')).toEqual([]);
  await fresh.json('restore', saved(`\uFEFF${lines.join('\r\n')}\r\n`), '--check');

  await fresh.json('restore', plain, '--kit', kit);
  fresh.companyId = source.companyId;
  expect((await fresh.get(`/tasks/${task.id}`)).description).toBe(task.description);
  expect(await fresh.get('/members')).toEqual(await source.get('/members'));
  expect(await fresh.api('POST', '/keys/rotate')).toMatchObject({ epoch: 3, refused: [] });
});

test('after a restore, work waits for the machine that has its files, and goes on there once it is invited back', async () => {
  const owner = await connectedMachine((await newPlane()).url, {}, '--max-runs', '0');
  await owner.createCompany();
  const laptop = await joinedMachine(owner, { invite: { role: 'operator' } });
  const task = await owner.assign(`if (task.requests.length) return sh('cat notes');
    sh('printf kept > notes'); await call('request_approval', { reason: 'May I?', wait: false }); process.exit(0)`);
  await owner.hire({ name: 'Stepper' });
  const steps = [
    { id: 'write', agent: 'stepper', prompt: "sh('printf shared > notes'); return 1" },
    { id: 'ok', gate: 'Well?' },
    { id: 'read', agent: 'stepper', prompt: "return sh('cat notes')" },
  ];
  await owner.api('POST', '/workflows/apply', { source: JSON.stringify({ name: 'W', steps }) });
  const run = await owner.api('POST', '/workflows/w/runs', {});
  await expect.poll(() => owner.get('/approvals?status=pending')).toHaveLength(2);
  await owner.settled(task, ['todo']);
  await owner.json('backup', 'acme.backup');
  await Promise.all([owner.stop(), laptop.stop()]);

  await owner.json('connect', (await newPlane()).url, '--setup-token', SETUP_TOKEN, '--switch');
  await owner.up();
  await owner.json('restore', 'acme.backup');
  const { code } = await owner.json('invite', '--member', laptop.memberId);
  for (const { id } of await owner.get('/approvals?status=pending'))
    await owner.api('POST', `/approvals/${id}/approve`, {});
  const away = { kind: 'task_waiting', summary: expect.stringContaining('not been invited back') };
  await expect.poll(() => owner.get('/inbox')).toMatchObject([away, away]);

  await laptop.json('join', code, '--switch');
  await laptop.up();
  expect(await owner.settled(task)).toMatchObject({ status: 'done', output: 'kept' });
  const read = () => owner.get(`/workflow-runs/${run.id}`);
  await expect.poll(async () => (await read()).status).toBe('done');
  expect((await read()).steps.at(-1).output).toBe('shared');
});
