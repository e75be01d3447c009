import { join } from 'node:path';
import { expect, test } from 'vitest';
import { claudeEnv, newModel } from '../support/claude.ts';
import { connectedMachine, joinedMachine, newPlane } from '../support/fixtures.ts';
import { historyOf, TestRepository } from '../support/repositories.ts';
import { install } from './install.js';

/** A model whose runs follow these scripts in turn. Each run ends with a call that uses no tool. */
function scripted(...runs) {
  const steps = runs.flatMap((run) => [...run, undefined]);
  return newModel({ steps: () => steps.shift() });
}

const write = (command) => [
  {
    shell: `${command} && git add . && git commit -qm Step && git log --oneline && git diff origin/main && echo git-$?-ok`,
  },
  'mcp',
];
const review = (args) => [
  ...write('echo mine > reviewer.txt').slice(0, 1),
  { company: 'submit_review', args },
];

/** It belongs with Codex's tests, so that one process installs Codex. */
export function reviewTest(codexEnv) {
  test('across two machines, Claude Code mends a failed check and what Codex asks for, and only its work lands', async () => {
    const author = await scripted(
      write('echo half > app.js'),
      write('echo fixed > app.js'),
      write('echo why > notes'),
    );
    const reviewer = await scripted(
      review({ verdict: 'request_changes', comments: 'Add some notes' }),
      review({ verdict: 'approve' }),
    );
    const config = { sandbox: { mode: 'required' } };
    const first = await connectedMachine((await newPlane()).url, { config, env: claudeEnv(author) });
    await first.createCompany();
    const second = await joinedMachine(first, {
      config,
      env: { CODEX_BIN: join(install('codex'), 'codex'), ...codexEnv(reviewer) },
    });
    const { id } = await first.hire({ adapterType: 'claude-code' });
    await second.hire({ name: 'Reviewer', adapterType: 'codex', model: 'gpt-5' });
    const repository = new TestRepository(first);
    const check = 'grep fixed app.js || { echo "still $(cat app.js)"; exit 1; }';
    const work = { repository: repository.url, check, reviewer: 'reviewer', land: 'merge' };

    const task = await first.assign('Mend the app', { assigneeAgentId: id, work, budgetUsd: 20 });
    await expect
      .poll(async () => (await first.get(`/tasks/${task.id}`)).status, { timeout: 240_000 })
      .toMatch(/done|failed|blocked/);
    expect(await first.get(`/tasks/${task.id}`)).toMatchObject({ status: 'done' });
    expect(repository.files('main')).toEqual({ 'app.js': 'fixed', notes: 'why' });
    expect(await historyOf(first, task)).toEqual([
      ...['working: completed', 'checking: rework'],
      ...['working: completed', 'checking: completed'],
      ...['working: completed', 'checking: completed', 'landing: completed'],
    ]);
    const [written, reviewed] = [author, reviewer].map(({ calls }) => JSON.stringify(calls.at(-1).body));
    // One conversation holds all three of the author's runs.
    expect(written).toMatch(
      /\+half.*git-0-ok.*still half.*\+fixed.*git-0-ok.*Add some notes.*\+why.*git-0-ok/,
    );
    expect(reviewed).toMatch(/Add the app.*\+fixed.*\+why.*git-0-ok/);
  }, 300_000);
}
