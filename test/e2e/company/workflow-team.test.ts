import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectedMachine, joinedMachine, newPlane } from '../../support/fixtures.ts';
import { ROOT, scriptAdapter, until } from '../../support/machine.ts';
import { startWiretap } from '../../support/wiretap.ts';
import { apply, deliver, git, newRepository, reached, start, step } from '../../support/workflows.ts';

const DELIVERIES = process.env.FAULTS === 'long' ? 1000 : 20;

/** An agent that answers any prompt by running `script`. */
const answering = (script) =>
  scriptAdapter({ args: ['-e', `console.log(JSON.stringify({ type: 'complete', output: ${script} }))`] });

test('a signed GitHub delivery, sent five times, runs the example once to a pushed branch, past a gate approved elsewhere', async () => {
  const adapters = {
    triages: answering("{ kind: 'bug', findings: 'app.js is ' + fs.readFileSync('app.js', 'utf8').trim() }"),
    fixes: answering("fs.writeFileSync('app.js', 'fixed') ?? 'Fixed'"),
  };
  const machine = await connectedMachine((await newPlane()).url, { config: { adapters } });
  await machine.createCompany();
  await machine.hire({ name: 'Triager', adapterType: 'triages' });
  await machine.hire({ name: 'Engineer', adapterType: 'fixes' });
  const reviewer = await joinedMachine(machine);
  const repository = newRepository(machine);
  const example = readFileSync(join(ROOT, 'examples/workflows/issue-to-fix.yaml'), 'utf8');
  writeFileSync(join(machine.dir, 'example.yaml'), example.replace(/url: .*/, `url: ${repository}`));
  const [webhook] = (await machine.json('workflow', 'apply', 'example.yaml')).webhooks;

  const payload = { action: 'opened', issue: { number: 7, title: 'It crashes', body: 'On save' } };
  expect(await Promise.all(Array.from({ length: 5 }, () => deliver(webhook, payload, 'one')))).toEqual(
    Array(5).fill(202),
  );
  const [run, ...others] = await machine.get('/workflow-runs');
  expect(others).toEqual([]);
  await reached(machine, run, ['waiting']);
  expect(git(repository, 'branch')).toBe('* main');

  const [gate] = await reviewer.get('/approvals');
  expect(gate.payload.question).toBe('Fix #7 (It crashes)?\n\napp.js is broken\n');
  await reviewer.json('approval', 'approve', gate.id, '--note', 'Keep it small');
  const done = await reached(machine, run);
  const branch = `fix/issue-${run.id.slice(0, 8)}`;
  expect([done.status, git(repository, 'show', `${branch}:app.js`)]).toEqual(['done', 'fixed']);
  expect(git(repository, 'log', '--format=%an: %s', `main..${branch}`)).toBe('Engineer: Fix #7: It crashes');
  expect((await reviewer.get(`/tasks/${done.steps[2].taskId}`)).description).toContain('note: Keep it small');
});

test(`${DELIVERIES} deliveries wait with no runner, sealed, through a crash, and each runs once`, {
  timeout: 120_000 + DELIVERIES * 2000,
}, async () => {
  const plane = await newPlane();
  const machine = await connectedMachine(plane.url);
  await machine.createCompany();
  await machine.hire();
  const seen = machine.mailbox().path;
  appendFileSync(seen, '');
  const prompt = `require('fs').appendFileSync('${seen}', '{{trigger.body.text}} '); return 'confidential-output'`;
  const triggers = [{ kind: 'webhook', signing: 'github' }];
  const [webhook] = (
    await apply(machine, { name: 'confidential-name', triggers, steps: [step('confidential-step', prompt)] })
  ).webhooks;
  await machine.stop();

  const texts = Array.from({ length: DELIVERIES }, (_, n) => `confidential-${n}`);
  const unsent = texts.values();
  const sender = async () => {
    for (const text of unsent) expect(await deliver(webhook, { text })).toBe(202);
  };
  await Promise.all(Array.from({ length: 10 }, sender));
  await plane.stop('SIGKILL');
  await until(() => plane.serve(new URL(plane.url).port).catch(() => false));
  await machine.up();

  const none = async (status) => !(await machine.get(`/workflow-runs?status=${status}&limit=1`)).length;
  await expect
    .poll(async () => (await none('queued')) && none('running'), {
      timeout: 100_000 + DELIVERIES * 2000,
      interval: 500,
    })
    .toBe(true);
  expect(readFileSync(seen, 'utf8').trim().split(' ').sort()).toEqual(texts.sort());
  expect(await none('failed')).toBe(true);

  await plane.stop('SIGKILL');
  const files = readdirSync(plane.dir, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const holding = (text) =>
    files.filter(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes(text));
  expect(holding(webhook.triggerId)).not.toEqual([]);
  expect(holding('confidential')).toEqual([]);
});

test('a control plane cannot get a step past a gate, and seals to a new key once it is rotated', async () => {
  const plane = await newPlane();
  const tap = await startWiretap(plane.url);
  const machine = await connectedMachine(tap.url);
  await machine.createCompany();
  await machine.hire();
  const steps = [{ id: 'ok', gate: 'Well?' }, step('act', 'return 1')];
  const [webhook] = (await apply(machine, { steps, triggers: [{ kind: 'webhook', signing: 'github' }] }))
    .webhooks;

  const pass = async (approved, forge) => {
    const run = await reached(machine, await start(machine), ['waiting']);
    tap.rewriteAnswer = ({ url, method }, text) =>
      method === 'GET' && url.endsWith('/due-steps')
        ? JSON.stringify(JSON.parse(text).map((brief) => ({ ...brief, earlier: forge(brief.earlier) })))
        : text;
    await machine.api('POST', `/approvals/${run.steps[0].approvalId}/decision`, {
      status: 'approved',
      decision: { approved, note: '' },
    });
    const { steps } = await reached(machine, run);
    tap.rewriteAnswer = (_, text) => text;
    return steps[1].failure?.error ?? steps[1].status;
  };
  let realYes = [];
  const remember = (earlier) => {
    realYes = earlier;
    return earlier;
  };
  expect(await pass(true, remember)).toBe('done');
  expect(await pass(false, (earlier) => earlier)).toContain('no sealed yes');
  expect(await pass(false, () => realYes)).toContain('another step or run');
  expect(await pass(false, ([gate]) => [{ ...gate, decision: realYes[0].decision }])).toContain(
    'does not open',
  );
  expect(await pass(false, ([gate]) => [{ ...gate, status: 'skipped' }])).toContain('has not been done');
  expect(await machine.get('/tasks')).toHaveLength(1);

  await machine.json('key', 'rotate');
  await until(async () => {
    await deliver({ ...webhook, url: webhook.url.replace(tap.url, plane.url) }, { after: 'rotation' });
    const [run] = await machine.get('/workflow-runs');
    expect((await machine.get(`/workflow-runs/${run.id}/delivery`)).body).toEqual({ after: 'rotation' });
    let sealed = '';
    tap.rewriteAnswer = ({ url }, text) => {
      if (url.endsWith('/delivery')) sealed = JSON.parse(text).body;
      return text;
    };
    await machine.get(`/workflow-runs/${run.id}/delivery`);
    return sealed.startsWith('cad1.2.');
  });
});
