import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { claudeEnv, newModel } from '../../support/claude.ts';
import { newMachine, sharedMachine } from '../../support/fixtures.ts';
import { BAKERY, localGitHub, md, writePackage } from '../../support/packages.ts';

const machine = sharedMachine();
const github = localGitHub(machine);
const SKILLS = '.company-agents/skills';
const UPSTREAM = md('name: review\ndescription: The real thing', 'Read every line.');
const sha256 = createHash('sha256').update(UPSTREAM).digest('hex');

/** A new company with one agent, whose one skill is a reference. */
async function withReference(source) {
  await machine.createCompany();
  const agent = await machine.hire();
  const sources = [
    { kind: 'github-file', path: 'review/SKILL.md', usage: 'referenced', attribution: 'Acme', ...source },
  ];
  const files = { 'SKILL.md': md(`name: review\nmetadata: ${JSON.stringify({ sources })}`, 'A stub.') };
  const { id } = await machine.api('POST', '/skills', { files });
  await machine.api('POST', `/agents/${agent.id}/skills`, { add: [id] });
  return (script) => machine.run(script, { assigneeAgentId: agent.id });
}

test("an agent's runs have its skills and no others, as the library has them now", async () => {
  await machine.createCompany();
  const [baker, other] = [await machine.hire({ name: 'Baker' }), await machine.hire()];
  const folder = join(writePackage(machine.dir, BAKERY), 'skills/knead');
  const inRun = async (agent, command) =>
    (await machine.run(`return sh('${command}')`, { assigneeAgentId: agent.id })).output;

  await machine.json('skill', 'add', folder, '--agent', 'baker');
  expect(await inRun(baker, `${SKILLS}/knead/scripts/timer.sh`)).toBe('rested\n');
  expect(await inRun(other, `ls ${SKILLS}`)).toBe('company-agents\n');

  writePackage(machine.dir, { 'SKILL.md': md('name: knead', 'Twelve times.') }, folder);
  expect((await machine.cli('skill', 'add', folder, '--company', machine.companyId)).stderr).toContain(
    '--replace',
  );
  await machine.json('skill', 'add', folder, '--replace');
  expect(await inRun(baker, `cat ${SKILLS}/knead/SKILL.md`)).toContain('Twelve times.');

  await machine.json('skill', 'unassign', 'knead', '--agent', 'baker');
  expect(await inRun(baker, `ls ${SKILLS}`)).toBe('company-agents\n');
  await machine.json('skill', 'remove', 'knead');
  expect(await machine.get('/skills')).toEqual([]);
  expect(
    (await machine.request('POST', '/skills', { files: { 'SKILL.md': md('name: company-agents') } })).status,
  ).toBe(409);
});

test('a run that resumes in a kept workspace loses a skill that was taken away', async () => {
  await machine.createCompany();
  const agent = await machine.hire();
  const { id } = await machine.api('POST', '/skills', { files: { 'SKILL.md': md('name: knead') } });
  await machine.api('POST', `/agents/${agent.id}/skills`, { add: [id] });
  // It loops, which blocks its task and keeps its workspace.
  const task = await machine.run(
    `if (sh('ls').includes('seen')) return sh('cat seen; ls ${SKILLS}');
    sh('ls ${SKILLS} > seen');
    for (;;) await call('read_task');`,
    { assigneeAgentId: agent.id },
  );
  expect(task.status).toBe('blocked');
  await machine.api('POST', `/agents/${agent.id}/skills`, { remove: [id] });
  await machine.api('POST', `/tasks/${task.id}/retry`, {});
  expect((await machine.settled(task)).output).toBe('company-agents\nknead\ncompany-agents\n');
});

test('a reference is fetched at its commit with the files beside it, kept for offline use, and vendored on request', async () => {
  const commit = github.commit('acme/good', { 'review/SKILL.md': UPSTREAM, 'review/checklist.md': 'One.\n' });
  github.commit('acme/good', { 'review/SKILL.md': 'Changed since.' });
  const run = await withReference({ repo: 'acme/good', commit, sha256 });
  expect((await run(`return sh('cd ${SKILLS}/review; cat SKILL.md checklist.md')`)).output).toBe(
    `${UPSTREAM}One.\n`,
  );

  rmSync(join(github.top, 'acme/good'), { recursive: true });
  expect((await machine.api('POST', '/skills/review/fetch')).files['SKILL.md']).toBe(UPSTREAM);
  const skillIn = async (request) =>
    (await machine.api('POST', '/export', request)).files['skills/review/SKILL.md'];
  expect(await skillIn({})).toMatch(/referenced[\s\S]*A stub/);
  const vendored = await skillIn({ expandReferencedSkills: true });
  expect(vendored).toMatch(/usage: vendored\s+attribution: Acme[\s\S]*Read every line/);
  expect(
    (await machine.api('POST', '/skills', { files: { 'SKILL.md': vendored }, replace: true })).source,
  ).toBeNull();
});

test.each([{ sha256: 'a'.repeat(64) }, { blob: 'b'.repeat(40) }])(
  'a mismatch of %o starts no agent',
  async (hash) => {
    const repo = `acme/${Object.keys(hash)[0]}`;
    const run = await withReference({
      repo,
      commit: github.commit(repo, { 'review/SKILL.md': UPSTREAM }),
      ...hash,
    });
    expect(await run('return "ran"')).toMatchObject({
      status: 'failed',
      output: null,
      error: expect.stringContaining('does not match its'),
    });
    expect((await machine.request('POST', '/export', { expandReferencedSkills: true })).status).toBe(400);
  },
);

test('a reference that is out of reach is a warning, and the run has its stub', async () => {
  const run = await withReference({ repo: 'acme/unreachable', commit: 'c'.repeat(40) });
  const task = await run(`return sh('cat ${SKILLS}/review/SKILL.md')`);
  expect(task.output).toMatch(/A stub[\s\S]*could not be fetched/);
  expect(JSON.stringify(await machine.logOf(task.lastRunId))).toContain(
    'The skill review could not be fetched',
  );
  expect(await machine.cli('skill', 'fetch', '--company', machine.companyId)).toMatchObject({ code: 1 });
});

test('an imported agent runs on Claude Code, and the model sees its instructions, documents and skills', async () => {
  const steps = [{ name: 'Skill', args: { skill: 'knead' } }, 'shell', 'mcp'];
  const model = await newModel({ steps, cmd: 'cat .company-agents/agent/docs/SOUL.md' });
  const claude = await newMachine({ env: claudeEnv(model) }).up();
  claude.companyId = (await claude.json('company', 'import', writePackage(claude.dir, BAKERY))).company.id;
  const task = await claude.json('task', 'create', '--agent', 'ceo', '--title', 'Bake', '--wait');
  expect(task.status).toBe('done');
  const [first, last] = [model.calls[0], model.calls.at(-1)].map(({ body }) => JSON.stringify(body));
  for (const words of ['Run the bakery.', 'Fold dough like a pangolin', 'SOUL.md'])
    expect(first).toContain(words);
  expect(first).not.toContain('glaze');
  for (const words of ['Fold it eleven times.', 'Be warm.']) expect(last).toContain(words);
});
