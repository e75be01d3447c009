import { expect, test } from 'vitest';
import { parse } from '../../../runner/node_modules/yaml/dist/index.js';
import { sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { md } from '../../support/packages.ts';
import { rounds, TestRepository } from '../../support/repositories.ts';

const machine = sharedMachine({ config: { defaultAdapter: 'script' } });
const SHOP = 'https://git.example.invalid/acme/shop.git';
const include = { company: true, agents: true, projects: true, tasks: true };

const shop = (workspace, own = {}, script = '') => ({
  'COMPANY.md': md('name: Shop'),
  'agents/dev/AGENTS.md': md('name: Dev'),
  'agents/lead/AGENTS.md': md('name: Lead'),
  'projects/site/PROJECT.md': md('name: Site'),
  'tasks/mend/TASK.md': md('name: Mend\nassignee: dev\nproject: site', script),
  'tasks/tidy/TASK.md': md('name: Tidy\nassignee: lead\nproject: site\nrecurring: true'),
  '.paperclip.yaml': JSON.stringify({
    schema: 'paperclip/v1',
    projects: { site: { workspaces: { main: workspace } } },
  }),
  '.company-agents.yaml': JSON.stringify(own),
});

async function importNew(files) {
  const result = await machine.api('POST', '/api/companies/import', { source: { type: 'inline', files } });
  machine.companyId = result.company.id;
  return result;
}

/** Exports the company, and checks that importing that and exporting again gives the same. */
async function roundTrip() {
  const { files, warnings } = await machine.api('POST', '/export', { include });
  const { companyId } = machine;
  await importNew(files);
  expect((await machine.api('POST', '/export', { include })).files).toEqual(files);
  machine.companyId = companyId;
  const [theirs, ours] = ['.paperclip.yaml', '.company-agents.yaml'].map((name) =>
    parse(files[name] ?? '{}'),
  );
  return { theirs, ours, warnings };
}

test("a package's repository settings reach its project, tasks and routines, and are exported as they change", async () => {
  const workspace = { repoUrl: SHOP, repoRef: 'origin/dev', setupCommand: 'npm ci', cleanupCommand: 'true' };
  const own = {
    projects: { site: { work: { check: 'npm test', reviewer: 'lead', land: 'merge' } } },
    tasks: { mend: { work: { check: null } } },
  };
  const { agents, warnings } = await importNew(shop(workspace, own));
  expect(warnings.join('\n')).toMatch(/not applied: \S*cleanupCommand\..*project trust/s);
  const settings = { repository: SHOP, base: 'dev', setup: 'npm ci', land: 'merge' };
  const reviewer = agents.find(({ slug }) => slug === 'lead').id;
  const [[project], [task], [routine]] = await Promise.all(
    ['/projects', '/tasks', '/routines'].map(machine.get),
  );
  expect(project.work).toMatchObject({ ...settings, check: 'npm test', reviewer });
  expect(task.work).toMatchObject({ ...settings, reviewer });
  expect(task.work.check).toBeUndefined();
  expect(routine.work).toMatchObject({ ...settings, reviewer: 'person' });
  expect(await roundTrip()).toMatchObject({
    theirs: { projects: { site: { workspaces: { main: workspace } } } },
    ours: own,
  });

  const work = { base: 'main', setup: 'npm ci > /dev/null', check: 'API_TOKEN=hunter2 npm test', land: null };
  await machine.api('PATCH', `/projects/${project.id}`, { work });
  await machine.api('POST', '/projects', { name: 'Api', slug: 'api', work: { repository: 'acme/api' } });
  await machine.api('POST', '/projects', {
    name: 'Mine',
    slug: 'mine',
    work: { repository: '/srv/mine.git', base: 'a' },
  });
  const { theirs, ours, warnings: left } = await roundTrip();
  expect(theirs.projects).toEqual({
    api: { workspaces: { api: expect.objectContaining({ repoUrl: 'https://github.com/acme/api.git' }) } },
    site: {
      workspaces: { main: { repoUrl: SHOP, repoRef: 'main', cleanupCommand: 'true', isPrimary: true } },
    },
  });
  expect(ours.projects).toEqual({
    mine: { work: { base: 'a' } },
    site: { work: { setup: work.setup, reviewer: 'lead' } },
  });
  expect(left.join('\n')).toMatch(/site: left out.*work.check/);
});

test('imported commands wait for trust, and replacing a project moves its open tasks', async () => {
  const repository = new TestRepository(machine);
  const workspace = { repoUrl: repository.url, setupCommand: 'true' };
  const own = { projects: { site: { work: { land: 'merge' } } } };
  await importNew(shop({ repoUrl: SHOP }, own, rounds(machine, 'echo fixed > app.js')));
  await machine.api('POST', '/imports/apply', {
    source: { type: 'inline', files: shop(workspace) },
    include: { projects: true },
    collisionStrategy: 'replace',
  });
  expect((await machine.get('/tasks/1')).work.repository).toBe(repository.url);
  await machine.api('POST', '/tasks/1/retry', {});
  await until(async () => (await machine.get('/tasks/1')).statusReason?.message.includes('task trust 1'));

  await machine.json('project', 'trust', 'site', '--yes');
  expect((await machine.settled({ id: 1 })).status).toBe('done');
  expect(repository.files('main')['app.js']).toBe('fixed');
});

test('an address with a password is never applied or shown, and a missing reviewer becomes a person', async () => {
  const repository = 'https://me:hunter2@git.example.invalid/shop.git';
  const { warnings } = await importNew(
    shop({ repoUrl: repository }, { tasks: { mend: { work: { reviewer: 'gone' } } } }),
  );
  expect(warnings.join('\n')).toMatch(/repoUrl of site: cannot hold a password.*reviewed by a person/s);
  const refusal = await importNew(shop({}, { projects: { site: { work: { repository } } } })).catch(String);
  expect(refusal).toContain('cannot hold a password');
  expect(warnings + refusal).not.toContain('hunter2');
});
