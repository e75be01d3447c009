import { existsSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { PACKAGE_LIMITS } from '../../../shared/src/contract/files.ts';
import { sharedMachine } from '../../support/fixtures.ts';
import { BAKERY, localGitHub, md, writePackage } from '../../support/packages.ts';

const machine = sharedMachine({ config: { defaultAdapter: 'script' } });
const github = localGitHub(machine);
beforeEach(() => {
  machine.companyId = undefined;
});

const folder = (files) => ({ type: 'path', path: writePackage(machine.dir, files) });
const preview = (source, more) =>
  machine.request('POST', '/api/companies/import/preview', { source, ...more });
const merge = (files, more) => machine.api('POST', '/imports/apply', { source: folder(files), ...more });
const bySlug = async (path) => Object.fromEntries((await machine.get(path)).map((each) => [each.slug, each]));
const slugs = (items) => items.map(({ slug }) => slug).sort();

async function importNew(source = folder(BAKERY), more = {}) {
  const result = await machine.api('POST', '/api/companies/import', { source, ...more });
  machine.companyId = result.company.id;
  return result;
}

test('a package brings its agents, tree, teams, skills, projects, tasks and routines, and nothing starts', async () => {
  const result = await machine.json('company', 'import', folder(BAKERY).path, '--new-company-name', 'Mine');
  machine.companyId = result.company.id;
  expect(await machine.get('')).toMatchObject({ name: 'Mine', goals: ['Never burn the crème brûlée'] });

  const { ceo, baker, apprentice, courier, ...others } = await bySlug('/agents');
  const { kitchen } = await bySlug('/teams');
  expect(others).toEqual({});
  expect(ceo).toMatchObject({ role: 'ceo', reportsTo: null, teamId: null, adapterType: 'script' });
  expect(baker).toMatchObject({
    reportsTo: ceo.id,
    teamId: kitchen.id,
    instructions: 'Sign every loaf as Quokka.',
    adapterType: 'claude-code',
    model: 'claude-sonnet-4-6',
    budgetMonthlyCents: 5000,
    permissions: { canHireDirect: true },
    runtimeConfig: { schedule: { enabled: false, intervalSec: 60 } },
  });
  expect([apprentice.reportsTo, apprentice.teamId, courier.reportsTo]).toEqual([
    baker.id,
    kitchen.id,
    ceo.id,
  ]);
  expect(kitchen.managerAgentId).toBe(baker.id);

  const { knead, glaze } = await bySlug('/skills');
  expect([knead.agentIds.sort(), glaze.agentIds]).toEqual([[ceo.id, baker.id].sort(), [baker.id]]);
  const { opening } = await bySlug('/projects');
  expect(opening.leadAgentId).toBe(ceo.id);
  const [flour, lease] = (await machine.get('/tasks')).sort((a, b) => a.title.localeCompare(b.title));
  expect(lease.status).toBe('done');
  expect(flour).toMatchObject({
    status: 'blocked',
    priority: 'high',
    projectId: opening.id,
    blockedByTaskIds: [lease.id],
  });
  expect(await machine.get(`/tasks/${flour.id}/comments`)).toMatchObject([{ body: 'Wholemeal please.' }]);
  expect(await bySlug('/routines')).toMatchObject({
    stocktake: {
      assigneeAgentId: baker.id,
      triggers: [
        { cronExpression: '0 9 * * 1', timezone: 'Europe/Berlin', enabled: false },
        { signing: 'github', enabled: false },
      ],
    },
    'deep-clean': {
      triggers: [{ cronExpression: '30 9 * * 1#1', timezone: 'America/Chicago', enabled: false }],
    },
  });
  expect(await machine.get('/runs')).toEqual([]);
  expect(result.envInputs.map(({ key }) => key)).toEqual(['OVEN_KEY', 'GH_TOKEN']);
  expect(result.warnings.join('\n')).toMatch(/the skill "juggle" in skills is not in the package/);
});

test('a dry run shows the plan and changes nothing, and without a terminal an import needs --yes', async () => {
  const before = await machine.get('/api/companies');
  const { path } = folder(BAKERY);
  const { stdout } = await machine.cli('company', 'import', path, '--dry-run');
  expect(stdout).toMatch(
    /1 team, 4 agents, 2 skills, 1 project, 2 tasks, 2 routines[\s\S]*create +agent +baker[\s\S]*GH_TOKEN/,
  );
  expect(await machine.cli('company', 'import', path)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--yes'),
  });
  expect(await machine.get('/api/companies')).toEqual(before);
});

test('a seed task runs once it is started, and an imported command only once it is approved', async () => {
  const marker = join(machine.dir, 'ran');
  await importNew(
    folder({
      'COMPANY.md': md('name: Risky'),
      'agents/shell/AGENT.md': md('name: Shell'),
      'tasks/go/TASK.md': md('name: Go\nassignee: shell'),
      '.paperclip.yaml': `agents: { shell: { adapter: { type: process, config: { command: touch, args: ["${marker}"] } } } }`,
    }),
  );
  const task = await machine.api('POST', '/tasks/1/retry', {});
  expect(task).toMatchObject({ status: 'todo', statusReason: { message: expect.stringMatching(/trust/) } });
  expect(existsSync(marker)).toBe(false);
  const { digest } = await machine.get('/agents/shell/trust');
  await machine.api('PUT', '/agents/shell/trust', { digest });
  expect(await machine.settled(task)).toMatchObject({ status: 'done' });
  expect(existsSync(marker)).toBe(true);
});

test('a replacing import keeps the adapter settings that the package does not state', async () => {
  await importNew();
  const adapterConfig = { command: 'true', timeoutSec: 77 };
  await machine.api('PATCH', '/agents/baker', { adapterType: 'process', adapterConfig });
  await merge(
    { ...BAKERY, '.paperclip.yaml': 'agents: { baker: { adapter: { type: process } } }' },
    { collisionStrategy: 'replace' },
  );
  expect((await bySlug('/agents')).baker.adapterConfig).toEqual(adapterConfig);
});

test("a replacing import keeps a routine's triggers and assignee, and warns of a policy that it loosens", async () => {
  await machine.createCompany();
  const { id: assigneeAgentId } = await machine.hire({ policy: { denyTools: ['post_comment'] } });
  const triggers = [{ kind: 'schedule', cronExpression: '0 9 * * 1' }];
  await machine.api('POST', '/routines', { title: 'Sweep', assigneeAgentId, triggers });
  const { warnings } = await merge(
    {
      'COMPANY.md': md('name: Acme'),
      'agents/worker/AGENTS.md': md('name: Worker'),
      'tasks/sweep/TASK.md': md('name: Sweep\nrecurring: true', 'Anew.'),
      '.company-agents.yaml': 'version: 1\nagents: { worker: { policy: { services: [crawler] } } }',
    },
    { collisionStrategy: 'replace' },
  );
  expect(await machine.get('/routines')).toMatchObject([
    { description: 'Anew.', assigneeAgentId, triggers: [{ enabled: true }] },
  ]);
  expect(warnings.join()).toContain('lose approvals or tool limits');
});

test('collisions are renamed, skipped or replaced, and references follow', async () => {
  await importNew();
  const { baker } = await bySlug('/agents');
  await machine.api('PATCH', '/agents/apprentice', { budgetMonthlyCents: 700 });
  const changed = {
    ...BAKERY,
    'agents/baker/AGENTS.md': md('name: Baker\nreportsTo: ceo\nskills: [glaze]', 'New.'),
  };

  await merge(
    { ...changed, 'agents/taster/AGENTS.md': md('name: Taster\nreportsTo: baker') },
    { collisionStrategy: 'skip' },
  );
  expect(await bySlug('/agents')).toMatchObject({
    baker: { instructions: baker.instructions },
    taster: { reportsTo: baker.id },
  });

  await merge(changed, { collisionStrategy: 'replace' });
  expect(await bySlug('/agents')).toMatchObject({
    baker: { id: baker.id, instructions: 'New.' },
    apprentice: { budgetMonthlyCents: 700 },
  });
  expect((await bySlug('/skills')).knead.agentIds).not.toContain(baker.id);

  await merge(changed);
  const agents = await bySlug('/agents');
  expect(agents['baker-2']).toMatchObject({ name: 'Baker 2', reportsTo: agents['ceo-2'].id });
  expect((await bySlug('/skills'))['glaze-2'].agentIds).toEqual([agents['baker-2'].id]);
  expect((await machine.get('/skills/glaze-2')).files['SKILL.md']).toContain('name: glaze-2');
  expect(await machine.get('/tasks')).toHaveLength(8);
});

test('part of a package: chosen agents bring their skills and keep their nearest manager', async () => {
  const result = await importNew(folder(BAKERY), {
    include: { agents: true },
    agents: ['ceo', 'apprentice'],
  });
  expect([result.agents, result.skills, result.tasks].map(slugs)).toEqual([
    ['apprentice', 'ceo'],
    ['knead'],
    [],
  ]);
  const { ceo, apprentice } = await bySlug('/agents');
  expect(apprentice.reportsTo).toBe(ceo.id);
  expect((await preview(folder(BAKERY), { agents: ['nobody'] })).body.error.message).toContain(
    'no agent "nobody"',
  );
});

test('a package may be one team, agent or skill, and attaches under a manager', async () => {
  await machine.createCompany();
  const boss = await machine.hire({ name: 'Boss' });
  const source = { type: 'path', path: join(folder(BAKERY).path, 'teams/kitchen') };
  const team = await machine.api('POST', '/imports/apply', { source, reportsTo: 'boss' });
  expect([team.agents, team.skills, team.projects].map(slugs)).toEqual([
    ['apprentice', 'baker'],
    ['glaze', 'knead'],
    [],
  ]);
  expect((await bySlug('/agents')).baker.reportsTo).toBe(boss.id);

  await merge({ 'AGENT.md': md('name: Lone Wolf\nskills: [knead]', 'Howl.'), 'SOUL.md': 'Wild.' });
  expect((await bySlug('/skills')).knead.agentIds).toContain((await bySlug('/agents'))['lone-wolf'].id);
  expect(
    slugs((await merge({ 'SKILL.md': md('name: whisk\ndescription: Use it when: eggs') })).skills),
  ).toEqual(['whisk']);
});

test('git sources: shorthand, a folder on a branch with a slash, --ref, any URL, and includes', async () => {
  const company = (name, more = '') => ({ 'all/one/COMPANY.md': md(`name: ${name}${more}`) });
  const first = github.commit('acme/packs', { ...company('First'), 'parts/spy/AGENTS.md': md('name: Spy') });
  github.git('acme/packs', 'tag', 'v1');
  github.git('acme/packs', 'branch', 'release/old');
  github.commit(
    'acme/packs',
    company('Second', `\nincludes: [https://github.com/acme/packs/blob/${first}/parts/spy/AGENTS.md]`),
  );

  const nameAt = async (url, ref) => {
    const { body } = await preview({ type: 'git', url, ref });
    return body.package?.name ?? body.error.message;
  };
  expect(await nameAt('acme/packs/all/one')).toBe('Second');
  expect(await nameAt('https://github.com/acme/packs/tree/release/old/all/one')).toBe('First');
  for (const ref of ['v1', first, first.slice(0, 8)])
    expect(await nameAt('acme/packs/all/one', ref)).toBe('First');
  expect(await nameAt(`file://${github.top}/acme/packs#all/one`)).toBe('Second');
  expect(await nameAt('acme/packs')).toMatch(/Import one of its folders: all\/one/);
  expect(await nameAt('acme/missing')).toMatch(/Cannot fetch/);
  expect(await nameAt('acme/packs', '--upload-pack=x')).toMatch(/not a branch/);

  const source = { type: 'git', url: 'acme/packs/all/one' };
  const { digest } = (await preview(source)).body;
  expect(slugs((await importNew(source, { digest })).agents)).toEqual(['spy']);
  github.commit('acme/packs', company('Third'));
  expect((await preview(source, { digest })).status).toBe(409);
});

test('only the CEO agent may import, inline and without replacing, and it cannot hand out powers', async () => {
  await machine.createCompany();
  const policy = { denyTools: ['http_*'] };
  const [ceo, other] = [await machine.hire({ name: 'CEO', role: 'ceo', policy }), await machine.hire()];
  const as = async (agent, body) => {
    const { token } = await machine.api('POST', `/agents/${agent.id}/keys`, { name: 'test' });
    return machine.request('POST', '/imports/apply', body, token);
  };
  const { 'images/logo.png': _, ...text } = BAKERY;
  const reference = 'metadata: { sources: [{ kind: github-dir, repo: acme/x, path: y, usage: referenced }] }';
  const source = { type: 'inline', files: { ...text, 'skills/far/SKILL.md': md(`name: far\n${reference}`) } };
  expect((await as(other, { source })).status).toBe(403);
  expect((await as(ceo, { source, collisionStrategy: 'replace' })).status).toBe(403);
  expect((await as(ceo, { source: folder(BAKERY) })).status).toBe(403);
  expect((await as(ceo, { source: { type: 'git', url: 'acme/packs' } })).status).toBe(403);
  expect(await machine.get('/agents')).toHaveLength(2);

  expect(await as(ceo, { source })).toMatchObject({ status: 200, body: { company: { action: 'none' } } });
  expect(await bySlug('/agents')).toMatchObject({
    'ceo-2': { role: 'general', reportsTo: ceo.id, policy },
    baker: { permissions: { canHireDirect: false }, policy, status: 'paused' },
  });
  expect((await bySlug('/skills')).far.source).toBeNull();
});

test('a refusal late in the transaction leaves nothing behind, in a new company or an old one', async () => {
  const knot = {
    ...BAKERY,
    '.paperclip.yaml':
      'tasks: { buy-flour: { blockedBy: [sign-lease] }, sign-lease: { blockedBy: [buy-flour] } }',
  };
  await machine.createCompany();
  const before = await machine.get('/api/companies');
  for (const path of ['/api/companies/import', '/imports/apply'])
    expect((await machine.request('POST', path, { source: folder(knot) })).status).toBe(409);
  expect(await machine.get('/api/companies')).toEqual(before);
  expect([await machine.get('/agents'), await machine.get('/skills')]).toEqual([[], []]);
});

describe('bad input', () => {
  const agent = (front) => ({ 'agents/x/AGENTS.md': md(front) });
  const bomb = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`).join(
    '\n',
  );

  test.each([
    [
      'broken front matter',
      agent('name: X\ntitle: a\n  b: c'),
      /agents\/x\/AGENTS\.md:3: this is not valid YAML/,
    ],
    ['a repeated field', agent('name: X\nname: Y'), /AGENTS\.md:3: "name" is given twice/],
    ['unclosed front matter', { 'agents/x/AGENTS.md': '---\nname: X\n' }, /AGENTS\.md:1: .* no closing/],
    ['a broken sidecar', { '.paperclip.yaml': 'a: 1\n\tb: 2\n' }, /\.paperclip\.yaml:\d/],
    [
      'a legacy code page',
      { 'agents/x/AGENTS.md': Buffer.from('café', 'latin1') },
      /AGENTS\.md is not UTF-8/,
    ],
    [
      'a reporting cycle',
      { 'agents/ceo/AGENTS.md': md('reportsTo: apprentice') },
      /cycle: apprentice → baker → ceo → apprentice/,
    ],
    ['a duplicate slug', agent('slug: baker'), /have the same slug, "baker"/],
    ['a path that leaves', agent('includes: [../../../other/AGENTS.md]'), /outside the package/],
    ['an absolute path', agent(`docs: [${machine.dir}/notes.md]`), /outside the package/],
    ['an alias bomb', agent(`a0: &a0 [x]\n${bomb}`), /AGENTS\.md:\d+: .*alias/],
    ['an alias that holds itself', agent('a: &a [*a]'), /AGENTS\.md:\d+: this YAML is refused/],
    ['deep nesting', agent(`a: ${'['.repeat(5000)}${']'.repeat(5000)}`), /AGENTS\.md:\d+/],
    [
      'instructions past the limit',
      { 'agents/x/AGENTS.md': md('name: X', 'x'.repeat(100_001)) },
      /AGENTS\.md: its text/,
    ],
    ['a newer sidecar', { '.company-agents.yaml': 'schema: company-agents/v2' }, /Upgrade/],
  ])('%s is refused, with the cause', async (_, files, message) => {
    expect(await preview(folder({ ...BAKERY, ...files }))).toMatchObject({
      status: 400,
      body: { error: { message: expect.stringMatching(message) } },
    });
  });

  test('links are followed inside a package and refused out of it, on disk and in git', async () => {
    const outside = writePackage(machine.dir, { 'SKILL.md': md('name: secret') });
    const path = writePackage(machine.dir, BAKERY, join(github.top, 'acme/links'));
    symlinkSync('knead/SKILL.md', join(path, 'skills/notes.md'));
    const sources = [
      { type: 'path', path },
      { type: 'git', url: 'acme/links' },
    ];
    github.commit('acme/links', {});
    for (const source of sources) expect((await preview(source)).status).toBe(200);
    symlinkSync(outside, join(path, 'skills/out'));
    github.commit('acme/links', {});
    for (const source of sources)
      expect((await preview(source)).body.error.message).toBe(
        'skills/out is a link that leaves the package.',
      );
    expect((await preview({ type: 'inline', files: { '../COMPANY.md': '' } })).body.error.message).toMatch(
      /not a plain path/,
    );
  });

  test('an oversized package is refused before it is read', async () => {
    const source = folder({ ...BAKERY, 'video.mp4': '' });
    truncateSync(join(source.path, 'video.mp4'), 2 ** 33);
    expect(await preview(source)).toMatchObject({
      status: 413,
      body: { error: { message: expect.stringContaining('video.mp4') } },
    });
  });
});

test('templates: the built-in ones install cleanly, and any repository of packages is a catalog', async () => {
  const builtIn = await machine.json('template', 'list');
  expect(slugs(builtIn)).toEqual(['dev-team', 'maintainers', 'research-desk']);
  for (const { slug, contents, authors } of builtIn) {
    expect(authors).toEqual(['Company Agents']);
    const { agents, warnings } = await machine.api('POST', '/api/companies/import', {
      source: { type: 'template', name: slug },
    });
    expect([agents.length, warnings]).toEqual([contents.agent, []]);
  }
  const bakery = Object.entries(BAKERY).map(([path, content]) => [`bakery/${path}`, content]);
  github.commit('acme/catalog', {
    ...Object.fromEntries(bakery),
    'AGENTS.md': 'Notes.',
    'bad/COMPANY.md': '---\n',
    'mill/COMPANY.md': md('name: Mill'),
  });
  const found = await machine.cli(
    'template',
    'search',
    'DAWN',
    'courier',
    '--catalog',
    'acme/catalog',
    '--json',
  );
  expect([slugs(JSON.parse(found.stdout)), found.stderr]).toEqual([
    ['night-bakery'],
    expect.stringContaining('bad in acme/catalog is left out'),
  ]);
  expect(
    (await machine.json('template', 'install', 'night-bakery', '--catalog', 'acme/catalog')).agents,
  ).toHaveLength(4);
});

test('a package may include so many addresses', async () => {
  const most = PACKAGE_LIMITS.includes;
  const paths = Array.from({ length: most + 1 }, (_, n) => `agents/a${n}/AGENTS.md`);
  const commit = github.commit(
    'acme/many',
    Object.fromEntries(paths.map((path, n) => [path, md(`name: A${n}`)])),
  );
  const including = (count) => {
    const urls = paths.slice(0, count).map((path) => `https://github.com/acme/many/blob/${commit}/${path}`);
    return folder({ 'COMPANY.md': md(`name: Many\nincludes: [${urls.join(', ')}]`) });
  };
  await importNew(including(most));
  expect(await machine.get('/agents')).toHaveLength(most);
  expect(await preview(including(most + 1))).toMatchObject({
    status: 400,
    body: { error: { message: expect.stringContaining(`more than ${most} addresses`) } },
  });
});
