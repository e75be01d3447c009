import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { LIMITS } from '../../../shared/src/limits.ts';
import { sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { apply, deliver, reached, step } from '../../support/workflows.ts';

const machine = sharedMachine({ config: { retention: { failedDays: 0 } } });
const inFolder = (name) => join(machine.dir, name);
const everything = (name) => machine.json('archive', 'create', name, '--older-than', '0d');
let [first, failed, made, totals, logged] = [];

beforeAll(async () => {
  await machine.createCompany({ budgetUsd: 10 });
  const { id: assigneeAgentId } = await machine.hire();
  first = await machine.run(
    `for (const usd of [0.01, 0.02]) say({ type: 'cost', cost: { usd } });
     await call('report_progress', { summary: 'a confidential step' });
     return 'a confidential answer'`,
    { title: 'A confidential title', assigneeAgentId },
  );
  writeFileSync(inFolder('notes.txt'), 'a confidential file');
  const attached = await machine.json('task', 'create', '--title', 'Notes', '--attach', 'notes.txt');
  await machine.json('task', 'cancel', attached.id);
  failed = await machine.run(`require('fs').writeFileSync('draft', 'x'); process.exit(1)`);
  const triggers = [{ kind: 'webhook', signing: 'github' }];
  const { webhooks } = await apply(machine, { triggers, steps: [step('only', 'return "stepped"')] });
  await deliver(webhooks[0], { text: 'a confidential delivery' });
  await reached(machine, (await machine.get('/workflow-runs'))[0]);
  await machine.api('POST', '/tasks', { title: 'Still open' });
  [totals, logged] = [await machine.get('/costs'), await machine.get('/audit?order=asc&limit=500')];
  expect(await machine.json('archive', 'create')).toMatchObject({ path: null });
  made = await everything('one.archive');
});

test('finished work leaves the company, and its totals and audit chain stay whole', async () => {
  expect(made).toMatchObject({ tasks: 4, keptPieces: 0 });
  expect(await machine.get('/tasks')).toMatchObject([{ title: 'Still open' }]);
  expect([await machine.get('/runs'), await machine.get('/workflow-runs')]).toEqual([[], []]);
  expect(await machine.get('/costs')).toMatchObject({ totalUsd: 0.03, rows: totals.rows });
  expect(await machine.json('audit', 'verify')).toMatchObject({
    ok: true,
    archivedThrough: made.auditEntries,
  });
  await machine.json('audit', 'export', '--out', 'rest.jsonl');
  expect(await machine.json('audit', 'verify', '--file', 'rest.jsonl')).toMatchObject({ ok: true });
  expect(await machine.json('archive', 'list')).toMatchObject([{ file: 'one.archive', tasks: 4 }]);
});

test('the file is sealed, and all that it holds can be read', async () => {
  expect(readFileSync(made.path, 'utf8')).not.toMatch(/confidential|Acme/);
  const rows = await machine.json('archive', 'export', made.path);
  const from = (name) => rows.filter(({ table }) => table === name);
  expect(JSON.stringify(rows)).not.toMatch(/"ca1\.|unreadable/);
  expect(from('ledger').map(({ micros }) => micros)).toEqual([10_000, 20_000]);
  expect(from('reports')).toMatchObject([{ progress: { summary: 'a confidential step' } }]);
  expect(from('attachments')).toMatchObject([{ name: 'notes.txt' }]);
  expect(from('file_parts').map(({ base64 }) => atob(base64))).toEqual(['a confidential file']);
  expect(from('workflow_run_data')).toMatchObject([{ sealed_body: { text: 'a confidential delivery' } }]);
  expect(from('audit_log')).toMatchObject(logged.slice(0, made.auditEntries));
  expect((await machine.cli('archive', 'show', made.path)).stdout).toMatch(
    /TITLE\n1 +\w{8} +done .* \$0\.03 +A confidential title/,
  );
  expect((await machine.cli('archive', 'show', made.path, `#${first.number}`)).stdout).toMatch(
    /Output +a confidential answer/,
  );
});

test('an archive is whole however it was saved, until a line is changed or missing', async () => {
  const text = readFileSync(made.path, 'utf8');
  const verify = (content) => {
    writeFileSync(inFolder('copy'), content);
    return machine.json('archive', 'verify', 'copy');
  };
  const asPowerShellSaves = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await verify(asPowerShellSaves)).toMatchObject({ tasks: 4, auditEntries: made.auditEntries });
  await expect(verify(text.replace(/[^\n]+\n$/, ''))).rejects.toThrow('cut short');
  await expect(verify(text.split('\n').toSpliced(2, 1).join('\n'))).rejects.toThrow(
    'Line 3 of copy does not open',
  );
  await expect(verify('{}')).rejects.toThrow('not a company-agents archive');
});

test("an archived task's workspace is still cleared away", async () => {
  const onDisk = async () =>
    (await machine.json('workspace', 'list')).filter((each) => each.taskId === failed.id && each.onDisk);
  expect(await onDisk()).not.toEqual([]);
  await machine.json('workspace', 'prune');
  expect(await onDisk()).toEqual([]);
});

test('the next archive is chained to the one before, and a backup carries on from both', async () => {
  await machine.run('return 2');
  await machine.api('POST', '/tasks', { title: 'Newest' });
  const [one, two] = [
    await machine.json('archive', 'verify', made.path),
    await machine.json('archive', 'verify', (await everything('two.archive')).path),
  ];
  expect(two).toMatchObject({ tasks: 1, auditAfter: one.auditHead });
  const { companyId } = machine;
  await machine.json('company', 'delete', companyId, '--yes', '--backup', 'acme.backup');
  await machine.json('restore', 'acme.backup');
  expect(await machine.json('audit', 'verify')).toMatchObject({
    ok: true,
    archivedThrough: two.auditHead.seq,
  });
});

test('a machine archives by itself once its owner asks it to', async () => {
  await machine.createCompany();
  await machine.run('return 1');
  await machine.api('POST', '/tasks', { title: 'Newest' });
  mkdirSync(inFolder('archives'));
  await machine.json('archive', 'schedule', 'archives', '--older-than', '0');
  const [{ file }] = await until(
    async () => (await machine.get('/archives')).length && machine.get('/archives'),
  );
  expect(readdirSync(inFolder('archives'))).toEqual([file]);
  expect(await machine.get('/tasks')).toMatchObject([{ title: 'Newest' }]);
});

test('more pieces of work than one transaction removes all go', async () => {
  await machine.createCompany({ name: 'Many' });
  const create = () => machine.api('POST', '/tasks', { title: 'Old' });
  const cancelOne = async () => machine.api('POST', `/tasks/${(await create()).id}/cancel`, {});
  await Promise.all(Array.from({ length: LIMITS.archivePieces + 1 }, cancelOne));
  const newest = await create();
  expect(await everything('many.archive')).toMatchObject({ tasks: LIMITS.archivePieces + 1, keptPieces: 0 });
  expect(await machine.get('/tasks')).toMatchObject([{ id: newest.id }]);
});
