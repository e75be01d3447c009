// Records a home that this version wrote, for every later version to open. Run it once for each release:
// node test/homes/record.ts
import { execFileSync } from 'node:child_process';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, TestMachine, until } from '../support/machine.ts';
import { ASK, meteredScripts } from '../support/metered.ts';
import { startMock } from '../support/mock-model.js';
import { BAKERY, writePackage } from '../support/packages.ts';
import { TestRepository } from '../support/repositories.ts';
import { apply, reached, start, step } from '../support/workflows.ts';
import {
  ATTACHED,
  awaits,
  dieWithUnsentEvents,
  FIXTURES,
  findRemote,
  KEEP_ALL,
  PASSPHRASE,
  pack,
  REMOTE,
  refuseToReplace,
  remoteOf,
  says,
  shellAdapter,
} from './archives.ts';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const archive = join(FIXTURES, `${version}.tar.gz`);
refuseToReplace(archive);

/** Fields that depend on when they are read, or on the port. */
const OF_TODAY = /^(spentMonthlyCents|next\w*At|status(Reason)?|lastHeartbeatAt|url)$/;

const model = await startMock({ steps: [] });
const metered = meteredScripts(model.url);
const machine = new TestMachine({ env: { CA_PASSPHRASE: PASSPHRASE, ...metered.env } });
const completes = (output, usd) => says({ type: 'complete', output, cost: { usd } });
const adapters = {
  writer: shellAdapter(`echo work > work.txt; ${completes('Written: ✓', 0.25)}`),
  waiter: shellAdapter(`${awaits('go')}; ${completes('From the outbox', 0.5)}`),
};
const config = { name: 'recorder', retention: KEEP_ALL, adapters };
machine.writeConfig({ ...config, adapters: { ...adapters, ...metered.config.adapters } });
renameSync(new TestRepository(machine).url, remoteOf(machine));
findRemote(machine);

try {
  await machine.up();
  const source = { type: 'path', path: writePackage(machine.dir, BAKERY) };
  machine.companyId = (await machine.api('POST', '/api/companies/import', { source })).company.id;
  await machine.json('key', 'rotate');
  const worker = await machine.hire({ adapterType: 'writer', instructions: 'Write well.' });
  const archived = await machine.run('Write something old.', { assigneeAgentId: worker.id });
  // The newest task is never archived.
  await machine.api('POST', '/tasks', { title: 'Still open' });
  await machine.json('archive', 'create', join(machine.home, 'old.archive'), '--older-than', '0d');
  const done = await machine.run('Write something.', { assigneeAgentId: worker.id });
  const newer = { archivedTaskId: archived.id, ...(await recordNewerKinds(worker)) };
  await machine.api('POST', `/tasks/${done.id}/comments`, { body: 'Thank you.', reopen: false });
  await machine.api('POST', '/memory', { scope: 'company', key: 'tone', value: 'Plain.' });
  const { token: agentKey } = await machine.api('POST', `/agents/${worker.id}/keys`, { name: 'outside' });
  const steps = [step('draft', 'Draft it.'), { id: 'sign-off', gate: 'Go on?' }];
  const { webhooks } = await apply(machine, { triggers: [{ kind: 'webhook', signing: 'github' }], steps });
  const gated = await reached(machine, await start(machine), ['waiting']);
  execFileSync(process.execPath, [join(ROOT, 'bin/company-agents.js'), 'secret', 'set', 'DUMMY'], {
    env: machine.env,
    input: 'a-dummy-value',
  });
  await machine.json('recovery-kit', 'create', join(machine.home, 'kit.json'));
  await machine.json('backup', join(machine.home, 'company.backup'));

  const lists = ['agents', 'teams', 'projects', 'skills', 'routines', 'workflows', 'memory', 'approvals'];
  const paths = [
    ...[...lists, 'archives', `tasks/${done.id}`, `tasks/${done.id}/comments`, `runs/${done.lastRunId}`],
    ...[newer.inReviewTaskId, newer.attachment.taskId].map((id) => `tasks/${id}`),
    `runs/${newer.meteredRunId}`,
  ];
  const waiter = await machine.hire({ name: 'Waiter', adapterType: 'waiter' });
  const unsent = await machine.assign('Wait.', { assigneeAgentId: waiter.id });
  const answers = {};
  for (const path of paths) answers[`/${path}`] = await machine.get(`/${path}`);

  await dieWithUnsentEvents(machine, machine, 'waiter', 'go');
  // The metered agent's script is in this checkout.
  machine.writeConfig(config);

  const webhook = { path: new URL(webhooks[0].url).pathname, secret: webhooks[0].secret };
  const facts = {
    companyId: machine.companyId,
    done,
    unsentTaskId: unsent.id,
    gatedRunId: gated.id,
    agentKey,
    webhook,
    answers,
    newer,
  };
  writeFileSync(
    join(machine.home, 'facts.json'),
    JSON.stringify(facts, (key, value) => (OF_TODAY.test(key) ? undefined : value)),
  );
  pack(machine, archive);
} finally {
  await machine.dispose();
  await model.close();
}

/** What 0.1.0 did not store: a change that waits for its review, a file, a metered cost and a browser's session. */
async function recordNewerKinds(worker) {
  const work = { repository: REMOTE, check: 'test -s work.txt', reviewer: 'person', land: 'merge' };
  const project = await machine.api('POST', '/projects', { name: 'App', slug: 'app', work });
  const change = await machine.assign('Change it.', { assigneeAgentId: worker.id, projectId: project.id });
  await until(async () => (await machine.get(`/tasks/${change.id}`)).stage === 'in_review');

  writeFileSync(join(machine.dir, 'notes.txt'), ATTACHED);
  const withFile = await machine.json('task', 'create', '--title', 'Notes', '--attach', 'notes.txt');

  const caller = await machine.hire({ name: 'Caller' });
  const paid = await machine.run(`${ASK} return (await ask('anthropic')).status`, {
    assigneeAgentId: caller.id,
  });

  const [, code] = (await machine.api('POST', '/api/sign-in-links')).url.split('#sign-in=');
  const headers = { authorization: `Bearer ${code}` };
  const { token } = await (await fetch(`${machine.gateway.url}/sign-in`, { method: 'POST', headers })).json();
  return {
    inReviewTaskId: change.id,
    attachment: { taskId: withFile.id, id: withFile.attachments[0].id },
    meteredRunId: paid.lastRunId,
    sessionToken: token,
  };
}
