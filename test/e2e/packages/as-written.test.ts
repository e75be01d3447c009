import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { claudeEnv, newModel } from '../../support/claude.ts';
import { newMachine, sharedMachine } from '../../support/fixtures.ts';
import { md, writePackage } from '../../support/packages.ts';
import { zipOf } from '../../support/zip.ts';

const machine = sharedMachine();

const COMPANY = { 'COMPANY.md': md('name: Demo\nlicense: MIT') };
const DEMO = { ...COMPANY, 'agents/dev/AGENTS.md': md('name: Dev', 'Work.') };
const SUBAGENT = md(
  'name: reviewer\ndescription: Reviews code\ntools: Read, Grep\nmodel: haiku',
  'Only read.',
);

const send = (source, on = machine) => on.request('POST', '/api/companies/import', { source });

async function importing(source, on = machine) {
  const { body } = await send(source.type ? source : { type: 'inline', files: source }, on);
  expect(body.error).toBeUndefined();
  on.companyId = body.company.id;
  const warnings = body.warnings.filter((each) => !each.includes('cannot run the adapter'));
  return { ...body, warnings, agents: await on.get('/agents') };
}

function zipSource(entries) {
  const path = join(machine.dir, `${crypto.randomUUID()}.zip`);
  writeFileSync(path, zipOf(entries));
  return { type: 'path', path };
}

test("a sidecar's entry matches in any letter case, and its name needs no dot", async () => {
  const { agents, warnings } = await importing({
    ...DEMO,
    'company-agents.yaml':
      'agents:\n  Dev:\n    taskBudgetUsd: $0.25\n    policy:\n      approvals: Push-To-Main',
    '.paperclip.yaml': 'agents:\n  Dev:\n    budgetMonthlyCents: "5000"',
  });
  expect(agents).toMatchObject([
    { taskBudgetUsd: 0.25, budgetMonthlyCents: 5000, policy: { approvals: ['push-to-main'] } },
  ]);
  expect(warnings).toEqual([]);
});

test.each([
  [
    'agents:\n  dev:\n    taskBudget: 0.25\n    approvals: [push-to-main]',
    /yaml:3: .*"taskBudget". Did you mean "taskBudgetUsd"\?\n.*yaml:4: .*Did you mean "policy.approvals"/,
  ],
  ['agents:\n  dve:\n    taskBudgetUsd: 1', /yaml:2: The package has no agent "dve". Did you mean "dev"/],
  ['agents:\n  dev:\n    policy: { denyTools: [wirte_memory] }', /Did you mean "write_memory"/],
])('mistake %# in our own sidecar is refused', async (sidecar, expected) => {
  const { body } = await send({ type: 'inline', files: { ...DEMO, '.company-agents.yaml': sidecar } });
  expect(body.error.message).toMatch(expected);
});

test("each key and file of another's format that is not applied is named", async () => {
  const { warnings } = await importing({
    ...DEMO,
    '.paperclip.yaml': 'adapter: codex\nagents:\n  dev:\n    monthlyBudget: 5000\n  ghost: { role: cook }',
    'agents/qa/AGENTS.md': md('name: QA\nreports_to: dev'),
    'agents/ops/AGENTS.md.txt': 'Work.',
    '.company-agents.yaml': 'agents:\n  dev:\n    taskBudgetUsd:\n',
  });
  for (const name of [
    'adapter',
    'agents.*.monthlyBudget',
    '"ghost"',
    'taskBudgetUsd is empty',
    'reports_to (did you mean reportsTo?)',
    'AGENTS.md.txt',
  ])
    expect(warnings.join('\n')).toContain(name);
});

test('an extra key beside an inline file is a warning', async () => {
  const file = { encoding: 'utf8', data: COMPANY['COMPANY.md'], contentType: 'text/markdown' };
  expect((await importing({ 'COMPANY.md': file })).warnings).toEqual([
    expect.stringContaining('"contentType"'),
  ]);
});

test('flat agents are imported, with or without a company around them, and round-trip', async () => {
  const loose =
    'name: qa\ndescription: Use it when: tests fail. Examples:\n<example>\nuser: "Help"\n</example>\nreportsTo: ./dev.md';
  const agents = {
    'agents/dev.md': md('name: Dev', 'Work.'),
    'agents/qa.md': md(loose),
    'agents/README.md': 'Notes',
  };
  for (const files of [{ ...COMPANY, ...agents }, agents]) {
    const [dev, qa, ...others] = (await importing(files)).agents;
    expect([dev, qa, others]).toMatchObject([
      { slug: 'dev', instructions: 'Work.' },
      { reportsTo: dev.id, capabilities: expect.stringContaining('user: "Help"') },
      [],
    ]);
    const exported = (await machine.api('POST', '/export', {})).files;
    expect((await importing(exported)).agents[1].reportsTo).toBeTruthy();
    expect((await machine.api('POST', '/export', {})).files).toEqual(exported);
  }
});

test('every skill of a repository is added, and loose front matter is text', async () => {
  await machine.createCompany();
  const folder = writePackage(machine.dir, {
    'README.md': 'Two skills.',
    'skills/one/SKILL.md': md('name: one\ndescription: [beta]', 'x'),
    'skills/two/SKILL.md': md(
      'name: two\ndescription: Sort one report\nargument-hint: [report] [urgency]',
      'x',
    ),
  });
  await machine.json('skill', 'add', folder);
  expect(await machine.get('/skills')).toMatchObject([
    { slug: 'one', description: '[beta]' },
    { slug: 'two' },
  ]);
  expect((await machine.get('/skills/two')).files['SKILL.md']).toContain('[report] [urgency]');
});

test("a subagent's tools and model bind the real Claude Code", async () => {
  const model = await newModel();
  const own = await newMachine({ env: claudeEnv(model) }).up();
  const { agents, warnings } = await importing({ 'AGENTS.md': SUBAGENT }, own);
  expect([agents, warnings]).toMatchObject([
    [{ model: 'haiku', policy: { allowTools: ['Read', 'Grep'] } }],
    [],
  ]);
  const offered = async (agent) => {
    const before = model.calls.length;
    await own.run('Review', { assigneeAgentId: agent.id });
    const { body } = model.calls.slice(before).find((call) => call.body.tools?.length);
    return {
      model: body.model,
      tools: body.tools.map(({ name }) => name).filter((name) => !/^mcp__|Placeholder$/.test(name)),
    };
  };
  const reviewer = await offered(agents[0]);
  expect([reviewer.model, reviewer.tools.sort()]).toEqual([
    expect.stringContaining('haiku'),
    ['Grep', 'Read'],
  ]);
  const { tools } = await offered(
    await own.hire({ adapterType: 'claude-code', policy: { denyTools: ['bash'] } }),
  );
  expect(['Edit', 'Bash', 'Monitor'].map((name) => tools.includes(name))).toEqual([true, false, false]);
});

test('a zip from Finder or from Windows is read as its folder', async () => {
  const agent = md('name: Chef', 'Cook.');
  const finder = [
    ['Demo/', ''],
    ['Demo/COMPANY.md', COMPANY['COMPANY.md']],
    ['Demo/agents/café/AGENTS.md'.normalize('NFD'), agent],
    ['__MACOSX/Demo/._COMPANY.md', '\0'],
  ];
  const windows = [
    ['COMPANY.md', COMPANY['COMPANY.md']],
    [Buffer.from('agents\\caf\x82\\AGENTS.md', 'latin1'), agent],
  ];
  for (const entries of [finder, windows])
    expect(await importing(zipSource(entries))).toMatchObject({
      agents: [{ slug: 'café', instructions: 'Cook.' }],
      warnings: [],
    });
});

test.each([
  ['not a plain path', [['../x.md', 'x']]],
  ['leaves the package', [['x', '/outside', { mode: 0o120777 }]]],
  ['over the limit of 10 MiB', [['big', Buffer.alloc(11 * 2 ** 20)]]],
  ['too many bytes', [['big', Buffer.alloc(2 ** 20), { size: 10 }]]],
  ['more than 5000 files', Array.from({ length: 5001 }, (_, n) => [`f${n}`, ''])],
])('a zip is refused: %s', async (expected, entries) => {
  expect((await send(zipSource([...Object.entries(COMPANY), ...entries]))).body.error.message).toContain(
    expected,
  );
});
