import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from '../../../runner/node_modules/yaml/dist/index.js';
import { sharedMachine } from '../../support/fixtures.ts';
import { BAKERY, md, readFolder, writePackage } from '../../support/packages.ts';

const machine = sharedMachine({ config: { defaultAdapter: 'script' } });
const EVERYTHING = { company: true, agents: true, skills: true, projects: true, tasks: true };

const exported = (request = { include: EVERYTHING }) => machine.api('POST', '/export', request);
const folder = (files) => ({ type: 'path', path: writePackage(machine.dir, files) });

async function importNew(source) {
  machine.companyId = (await machine.api('POST', '/api/companies/import', { source })).company.id;
}

/** Exports the current company, and checks that importing that and exporting again gives the same. */
async function roundTrip() {
  const first = await exported();
  await importNew({ type: 'inline', files: first.files });
  expect((await exported()).files).toEqual(first.files);
  return first;
}

test('the first export loses nothing, and import → export → import → export gives identical files', async () => {
  const source = folder({ ...BAKERY, 'assets/big.bin': randomBytes(900_000) });
  const [one, two] = ['one', 'two'].map((name) => join(machine.dir, name));
  for (const [from, out] of [
    [source.path, one],
    [one, two],
  ]) {
    const { company } = await machine.json('company', 'import', from, '--target', 'new');
    await machine.json(
      'company',
      'export',
      company.id,
      '--out',
      out,
      '--include',
      'company,agents,projects,tasks,skills',
    );
  }
  expect(readFolder(two)).toEqual(readFolder(one));
  const comparable = (files) => ({ ...files, '.paperclip.yaml': parse(files['.paperclip.yaml']) });
  expect(comparable(readFolder(one))).toEqual(comparable(readFolder(source.path)));
  expect(statSync(join(two, 'skills/knead/scripts/timer.sh')).mode & 0o100).toBeTruthy();
  expect((await machine.cli('company', 'export', 'Night Bakery', '--out', one)).stderr).toContain(
    'is not empty',
  );
});

test('a package saved with BOMs, CRLF, UTF-16, other letter case or litter imports as the clean one', async () => {
  const text = (change) => (path, content) => [path, typeof content === 'string' ? change(content) : content];
  const variants = [
    text((content) => `\uFEFF${content.replaceAll('\n', '\r\n')}`),
    text((content) => Buffer.from(`\uFEFF${content}`, 'utf16le')),
    text((content) => Buffer.from(`\uFEFF${content}`, 'utf16le').swap16()),
    (path, content) => [
      path
        .replace(/[A-Z]+\.md$/, (name) => name.toLowerCase())
        .replace(/^agents|^\.paperclip/, (name) => name.toUpperCase()),
      content,
    ],
    (path, content) => [`unpacked/${path.replace('AGENTS.md', 'AGENT.md')}`, content],
  ];
  const litter = {
    '.DS_Store': '\0',
    '__MACOSX/agents/ceo/._AGENTS.md': '\0',
    'skills/knead/Thumbs.db': '\0',
    'agents/desktop.ini': '',
  };
  await importNew(folder(BAKERY));
  const clean = (await exported()).files;
  for (const variant of variants) {
    await importNew(
      folder({ ...litter, ...Object.fromEntries(Object.entries(BAKERY).map((file) => variant(...file))) }),
    );
    expect((await exported()).files).toEqual(clean);
  }
});

test('what changed since an import is exported, beside what the source said', async () => {
  await importNew(folder(BAKERY));
  const baker = await machine.get('/agents/baker');
  await machine.api('PATCH', `/agents/${baker.id}`, {
    slug: 'chef',
    title: 'Chef',
    adapterType: 'codex',
    model: null,
  });
  await machine.api('PATCH', '/agents/apprentice', { teamId: null });
  await machine.api('POST', '/agents/courier/terminate', {});
  await machine.hire({ name: 'Washer', teamId: baker.teamId });
  await machine.api('DELETE', `/skills/${(await machine.get('/skills/knead')).id}`);
  await machine.api('POST', '/imports/apply', {
    source: folder(BAKERY),
    include: { agents: true },
    agents: ['ceo'],
  });

  const { files } = await roundTrip();
  expect(files['agents/chef/AGENTS.md']).toMatch(
    /skills:\n {2}- acme\/skills\/glaze\n {2}- juggle\nhat: tall\ntitle: Chef/,
  );
  expect(files['agents/apprentice/AGENTS.md']).toContain('reportsTo: chef');
  expect(files['agents/ceo-2/AGENTS.md']).toContain('license: Apache-2.0');
  expect(files['teams/kitchen/TEAM.md']).toMatch(
    /manager: \S+chef\/AGENTS.md\nincludes:\n {2}- \S+washer\/AGENTS.md\n---/,
  );
  expect(files['COMPANY.md']).not.toContain('courier');
  expect(parse(files['.paperclip.yaml']).agents.chef).toMatchObject({
    adapter: { type: 'codex_local' },
    budgetMonthlyCents: 5000,
  });
  expect((await machine.get('/agents/washer')).reportsTo).toBeNull();
});

test('a company built here exports with no secrets, paths or ids, and its own additions come back', async () => {
  const company = await machine.createCompany({ budgetUsd: 80, timezone: 'Asia/Tokyo' });
  const team = await machine.api('POST', '/teams', { name: 'Ops' });
  const env = { API_TOKEN: 'hunter2-hunter2', DATABASE: 'also-private', FROM_MACHINE: '${HOME}' };
  const adapterConfig = {
    command: 'python3',
    args: ['--token', 'opaque-value'],
    cwd: machine.dir,
    env,
    timeoutSec: 5,
  };
  const agent = await machine.hire({
    adapterType: 'process',
    adapterConfig,
    teamId: team.id,
    taskBudgetUsd: 3,
    policy: { denyTools: ['write_memory'] },
  });
  await machine.api('PUT', '/budgets', {
    scope: 'team',
    scopeId: team.id,
    window: 'day',
    usd: 4,
    tokens: 9000,
  });
  const project = await machine.api('POST', '/projects', { name: 'Site', slug: 'site' });
  const parent = await machine.api('POST', '/tasks', { title: 'Same title', projectId: project.id });
  await machine.api('POST', '/tasks', {
    title: 'Same title',
    parentId: parent.id,
    description: '\nText.\n\n',
  });
  await machine.api('POST', `/tasks/${parent.id}/comments`, { body: 'A note.' });
  const triggers = [
    { kind: 'schedule', cronExpression: '0 6 * * *', maxRuns: 3 },
    { kind: 'webhook', signing: 'stripe' },
  ];
  const routine = await machine.api('POST', '/routines', {
    title: 'Sweep',
    assigneeAgentId: agent.id,
    triggers,
  });
  const source = `name: Nightly\nbudget: { daily: 2 }\ntriggers: [{ kind: schedule, cronExpression: "0 1 * * *" }]\nsteps:\n  - { id: go, agent: ${agent.id}, prompt: Go. }\n`;
  await machine.api('POST', '/workflows/apply', { source });

  const { files, warnings } = await roundTrip();
  const all = JSON.stringify(files);
  for (const hidden of ['hunter2', 'also-private', 'opaque-value', machine.dir, routine.webhooks[0].secret])
    expect(all).not.toContain(hidden);
  expect(all).not.toMatch(/[0-9a-f]{8}-[0-9a-f]{4}-/);
  expect(warnings.join()).toMatch(/API_TOKEN.*args.*cwd/);
  expect(parse(files['.paperclip.yaml']).agents.worker).toMatchObject({
    adapter: {
      type: 'process',
      config: { command: 'python3', timeoutSec: 5, env: { FROM_MACHINE: '${HOME}' } },
    },
    inputs: { env: { API_TOKEN: { kind: 'secret' } } },
  });

  expect(await machine.get('')).toMatchObject({
    budgetUsd: 80,
    timezone: 'Asia/Tokyo',
    settings: company.settings,
  });
  expect(await machine.get('/agents/worker')).toMatchObject({
    taskBudgetUsd: 3,
    policy: { denyTools: ['write_memory'] },
  });
  expect(await machine.get('/budgets')).toContainEqual(
    expect.objectContaining({ scope: 'team', tokens: expect.objectContaining({ cap: 9000 }) }),
  );
  expect(await machine.get('/workflows')).toMatchObject([
    { slug: 'nightly', triggers: [{ enabled: false }] },
  ]);
  expect(await machine.get('/routines')).toMatchObject([{ triggers }]);
  expect((await machine.get('/tasks')).filter(({ parentId }) => parentId)).toHaveLength(1);
});

test('an export holds what was asked for, and says what the default leaves out', async () => {
  await importNew(folder({ ...BAKERY, 'skills/idle/SKILL.md': md('name: idle') }));
  const documents = async (request) =>
    Object.keys((await exported(request)).files)
      .filter((path) => /\/(PROJECT|TASK|SKILL)\.md/.test(path))
      .map((path) => path.split('/').at(-2));
  expect(await documents({})).toEqual(['glaze', 'knead']);
  expect((await exported({})).warnings.join()).toMatch(
    /Left out: projects, tasks, skills that no agent uses/,
  );
  expect(await documents({ include: { skills: true }, skills: ['idle'] })).toEqual(['idle']);
  expect(await documents({ include: {}, projectIssues: ['opening'] })).toEqual(['opening', 'buy-flour']);
  expect(await documents({ include: {}, issues: ['stocktake', '1'] })).toEqual(['sign-lease', 'stocktake']);
});
