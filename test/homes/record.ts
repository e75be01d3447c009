// Records a home that this version wrote, for every later version to open. Run it once for each release:
// node test/homes/record.ts
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, TestMachine, until } from '../support/machine.ts';
import { BAKERY, writePackage } from '../support/packages.ts';
import { descendantsOf } from '../support/processes.ts';
import { apply, reached, start, step } from '../support/workflows.ts';
import { FIXTURES, PASSPHRASE } from './archives.ts';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const archive = join(FIXTURES, `${version}.tar.gz`);
if (existsSync(archive)) throw new Error(`${archive} exists, and a released home is never recorded again.`);

/** Fields that depend on when they are read, or on the port. */
const OF_TODAY = /^(spentMonthlyCents|next\w*At|status(Reason)?|lastHeartbeatAt|url)$/;
const CENTURY = 36_500;

const machine = new TestMachine({ env: { CA_PASSPHRASE: PASSPHRASE } });
const adapter = (script) => ({ type: 'process', binary: 'sh', args: ['-c', script] });
machine.writeConfig({
  name: 'recorder',
  retention: { failedDays: CENTURY, logDays: CENTURY, savedWorkDays: CENTURY },
  adapters: {
    writer: adapter(
      `echo work > work.txt; echo '{"type":"complete","output":"Written: ✓","cost":{"usd":0.25}}'`,
    ),
    waiter: adapter(
      `until [ -e ../go ]; do sleep 0.1; done; echo '{"type":"complete","output":"From the outbox","cost":{"usd":0.5}}'`,
    ),
  },
});

try {
  await machine.up();
  const source = { type: 'path', path: writePackage(machine.dir, BAKERY) };
  machine.companyId = (await machine.api('POST', '/api/companies/import', { source })).company.id;
  await machine.json('key', 'rotate');
  const worker = await machine.hire({ adapterType: 'writer', instructions: 'Write well.' });
  const done = await machine.run('Write something.', { assigneeAgentId: worker.id });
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
  const paths = [...lists, `tasks/${done.id}`, `tasks/${done.id}/comments`, `runs/${done.lastRunId}`];
  const waiter = await machine.hire({ name: 'Waiter', adapterType: 'waiter' });
  const unsent = await machine.assign('Wait.', { assigneeAgentId: waiter.id });
  const answers = {};
  for (const path of paths) answers[`/${path}`] = await machine.get(`/${path}`);

  // The last run ends while the control plane cannot hear of it, and then the machine dies.
  await until(() => machine.output.includes('(waiter) started'));
  const workerd = descendantsOf(machine.process.pid).find(({ name }) => name === 'workerd');
  process.kill(workerd.pid, 'SIGSTOP');
  writeFileSync(join(machine.instance, 'runs/go'), '');
  await until(() => machine.output.includes('(waiter) ended'));
  machine.process.kill('SIGSTOP');
  process.kill(workerd.pid, 'SIGKILL');
  await machine.stop('SIGKILL');

  const webhook = { path: new URL(webhooks[0].url).pathname, secret: webhooks[0].secret };
  const facts = {
    companyId: machine.companyId,
    done,
    unsentTaskId: unsent.id,
    gatedRunId: gated.id,
    agentKey,
    webhook,
    answers,
  };
  writeFileSync(
    join(machine.home, 'facts.json'),
    JSON.stringify(facts, (key, value) => (OF_TODAY.test(key) ? undefined : value)),
  );
  mkdirSync(FIXTURES, { recursive: true });
  const left = ['cache', 'instances/default/processes', 'instances/default/runs/go'].map(
    (path) => `--exclude=./${path}`,
  );
  execFileSync('tar', ['-czf', archive, '--numeric-owner', ...left, '-C', machine.home, '.']);
} finally {
  await machine.dispose();
}
