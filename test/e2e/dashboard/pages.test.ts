import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { drawn, launchChromium, openDashboard } from '../../support/browser.ts';
import { SETUP_TOKEN } from '../../support/fixtures.ts';
import { ROOT, TestMachine, until } from '../../support/machine.ts';
import { TestRepository } from '../../support/repositories.ts';

const MARKUP = '<img src=x onerror=alert(1) data-live><b data-live>bold</b>';
const MARKDOWN = [
  `${MARKUP} **strong** <script data-live>alert(1)</script>`,
  '![pixel](http://127.0.0.1:1/pixel.png) [link](javascript:alert(1))',
  '<iframe data-live src="http://127.0.0.1:1/"></iframe>',
].join('\n\n');

// Only a served control plane takes invites.
const plane = new TestMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } });
const machine = new TestMachine({ config: { name: MARKUP } });
const ids = {};
const browser = await launchChromium();
let page = null;

/** A company with markup in every text that a person or an agent can write. */
async function fillCompany() {
  const post = (path, body) => machine.api('POST', path, body);
  const described = { name: MARKUP, description: MARKDOWN };
  await machine.createCompany({ ...described, budgetUsd: 50 });
  const team = await post('/teams', described);
  const client = await post('/clients', { name: MARKUP, slug: 'client' });
  const project = await post('/projects', { ...described, slug: 'project', clientId: client.id });
  const words = {
    role: MARKUP,
    title: MARKUP,
    instructions: MARKDOWN,
    capabilities: MARKDOWN,
    runtimeConfig: { loop: MARKDOWN },
  };
  const agent = await machine.hire({ name: MARKUP, slug: 'marked', teamId: team.id, ...words });
  await machine.hire({ reportsTo: agent.id });
  await post(`/agents/${agent.id}/keys`, { name: MARKUP });

  const work = { title: MARKUP, assigneeAgentId: agent.id, projectId: project.id };
  const script = `const text = ${JSON.stringify(MARKDOWN)}; console.error(text); await call('no_such_tool', { text });
    say({ type: 'progress', summary: text, cost: { usd: 0.1 } }); say({ type: 'comment', text: text + ' @board' });
    require('fs').writeFileSync('<b data-live>', text);`;
  const task = await machine.run(`${script} return text;`, work);
  await post(`/tasks/${task.id}/comments`, { body: MARKDOWN, reopen: false });
  await post('/tasks', { title: MARKUP, description: MARKDOWN, parentId: task.id });
  const failed = await machine.run(`say({ type: 'failed', reason: ${JSON.stringify(MARKDOWN)} })`, work);
  const running = await machine.assign('await forever()', work);
  const payload = { question: MARKDOWN, [MARKUP]: MARKUP };
  await post('/approvals', { type: 'question', requestedByAgentId: agent.id, payload });

  const repository = new TestRepository(machine, {
    'page.html': `${MARKUP}\n`,
    'app.js': 'const a = "b"; // c\n',
  });
  const change = `require('fs').writeFileSync('<b data-live>.html', ${JSON.stringify(MARKDOWN)});
    sh('echo "let n = f(1); // d" > app.js'); await call('attach_file', { path: '<b data-live>.html' }); return ${JSON.stringify(MARKDOWN)};`;
  const reviewed = await machine.assign(change, {
    ...work,
    work: {
      repository: repository.url,
      check: `printf '\\033[31m%s' '${MARKUP}'`,
      reviewer: 'person',
      land: 'merge',
    },
  });
  await until(async () => (await machine.get(`/tasks/${reviewed.id}`)).stage === 'in_review');

  const steps = [
    { id: 'ask', gate: MARKDOWN },
    { id: 'act', agent: 'marked', prompt: MARKDOWN },
  ];
  const inputs = { topic: { description: MARKUP, default: MARKUP } };
  const triggers = [{ kind: 'webhook', signing: 'bearer' }];
  const workflow = await post('/workflows/apply', {
    source: JSON.stringify({ ...described, inputs, triggers, steps }),
  });
  const workflowRun = await post(`/workflows/${workflow.id}/runs`, {});
  await until(async () => (await machine.get(`/workflow-runs/${workflowRun.id}`)).status === 'waiting');

  const routine = await post('/routines', {
    title: MARKUP,
    description: MARKDOWN,
    assigneeAgentId: agent.id,
  });
  await post('/memory', { scope: 'company', key: MARKUP, value: MARKDOWN });
  const skill = await post('/skills', {
    files: { 'SKILL.md': `---\nname: marked\ndescription: ${JSON.stringify(MARKUP)}\n---\n${MARKDOWN}` },
  });
  await post('/invites', { name: MARKUP });
  Object.assign(ids, {
    task: task.id,
    failed: failed.id,
    running: running.id,
    reviewed: reviewed.id,
    routine: routine.id,
    agent: agent.id,
    run: task.lastRunId,
    workflow: workflow.id,
    workflowRun: workflowRun.id,
    skill: skill.id,
  });
}

beforeAll(async () => {
  await machine.json('connect', await plane.serve(), '--setup-token', SETUP_TOKEN);
  await machine.up();
  await fillCompany();
  page = await openDashboard(browser, machine);
  await page.evaluate(axe.source);
});
afterAll(async () => {
  await browser.close();
  await machine.dispose();
  await plane.dispose();
});

const filled = (path) => path.replace(/:(\w+)/, (_, name) => ids[name]);

async function seriousViolations(options = {}) {
  const { violations } = await page.evaluate(
    (given) => window.axe.run({ resultTypes: ['violations'], preload: false, ...given }),
    options,
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

/** Checks what is shown, wide in the light theme and at a phone's width in the dark one. */
async function expectSound() {
  await drawn(page);
  expect(await seriousViolations()).toEqual([]);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 800 });
  expect(await seriousViolations({ runOnly: ['color-contrast', 'scrollable-region-focusable'] })).toEqual([]);
  expect(await page.locator('.page-scroll').evaluate((frame) => frame.scrollWidth - frame.clientWidth)).toBe(
    0,
  );
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize({ width: 1280, height: 800 });
  expect(await page.locator('[data-live], main img, iframe, a[href^="javascript" i]').count()).toBe(0);
  expect(page.problems.splice(0)).toEqual([]);
}

const PAGES = [
  '/',
  '/tasks',
  '/tasks?view=list',
  '/tasks/:task',
  '/tasks/:failed',
  '/tasks/:running',
  '/tasks/:reviewed',
  '/projects',
  '/runs',
  '/runs/:run',
  '/runs/:run?view=raw',
  '/runs/:run?view=diff',
  '/workflows',
  '/workflows/:workflow',
  '/workflows/runs/:workflowRun',
  '/workflows/routines/:routine',
  '/agents',
  '/agents?view=list',
  '/agents?view=teams',
  '/agents/:agent',
  '/costs?by=client',
  '/memory',
  '/skills',
  '/skills/:skill',
  '/machines',
  '/members',
  '/audit',
  '/settings',
];

test('every page of the app is checked here', () => {
  const shapeOf = (path) => path.replace(/\?.*/, '').replace(/:\w+/, ':id');
  const table = readFileSync(join(ROOT, 'runner/dashboard/src/shell/pages.ts'), 'utf8');
  const routed = [...table.matchAll(/path: '(.*?)'/g)].map(([, path]) => shapeOf(path));
  expect(new Set([...PAGES, '/templates'].map(shapeOf))).toEqual(new Set(routed));
});

test.each(PAGES)(
  '%s shows markup as text, fits a phone, and has no serious violation or error',
  async (path) => {
    await page.visit(filled(path));
    await page.locator('main').getByText('<b data-live>').first().waitFor({ state: 'attached' });
    await expectSound();
  },
);

test.each([
  ['/agents', 'Hire'],
  ['/tasks', 'New task'],
  ['/', /^Search/],
  ['/', 'Answer'],
  ['/projects', 'New project'],
  ['/tasks/:reviewed', 'Ask for changes'],
  ['/workflows/:workflow', /^Run$/],
])('on %s, the dialog of %s has no serious violation or error', async (path, name) => {
  await page.visit(filled(path));
  await page.getByRole('button', { name }).first().click();
  await page.getByRole('dialog').waitFor();
  try {
    await expectSound();
  } finally {
    await page.keyboard.press('Escape');
  }
});

test('the templates, and the preview of a package with markup in it, are sound', async () => {
  const folder = join(machine.dir, 'package');
  const file = (slug) =>
    `---\n${JSON.stringify({ name: MARKUP, slug, description: MARKUP })}\n---\n${MARKDOWN}`;
  mkdirSync(join(folder, 'agents/guest'), { recursive: true });
  writeFileSync(join(folder, 'COMPANY.md'), file('guests'));
  writeFileSync(join(folder, 'agents/guest/AGENTS.md'), file('guest'));
  await page.visit('/templates');
  await expectSound();
  await page.press('From a folder or git');
  await page.submit('Preview', { 'Where it is': folder });
  await page.see('<b data-live>', page.getByLabel('What will be installed'));
  await expectSound();
  await page.press('Cancel');
});

test('a page or a record that does not exist says so', async () => {
  await page.visit('/nowhere');
  await page.see('There is no page here');
  await expectSound();
  await page.visit('/tasks/999');
  await page.see('999', page.getByRole('alert'));
  expect(page.problems.splice(0)).toEqual([expect.stringContaining('404')]);
  await expectSound();
});

test('the script that every page loads is under 200 KB gzipped', () => {
  const read = (path) => readFileSync(join(ROOT, 'dist/dashboard', path));
  const sizeOf = (path) => {
    // What it imports statically is loaded with it.
    const imports = [...String(read(path)).matchAll(/(?:from|import)\s*["']\.\/([\w-]+\.js)["']/g)];
    return imports.reduce((sum, [, name]) => sum + sizeOf(`assets/${name}`), gzipSync(read(path)).length);
  };
  expect(sizeOf(String(read('index.html')).match(/src="(.*?\.js)"/)[1])).toBeLessThan(200_000);
});

test('markdown is drawn, and its image is only a link', async () => {
  await page.visit('/tasks/1');
  const result = page.getByRole('region', { name: 'Result' });
  expect(await result.locator('strong').textContent()).toBe('strong');
  expect(await result.getByRole('link').allTextContents()).toEqual(['Image: pixel']);
});

test('the audit log is verified from its page', async () => {
  await page.visit('/audit');
  await page.press('Verify the log');
  expect(await page.getByText('The log is').textContent()).toMatch(/^The log is whole/);
});

test('Chromium finds nothing against installing it, apart from the private window', async () => {
  const devtools = await page.context().newCDPSession(page);
  expect((await devtools.send('Page.getAppManifest')).errors).toEqual([]);
  const { installabilityErrors } = await devtools.send('Page.getInstallabilityErrors');
  expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);
});

test('the pages outside a company have no serious violation, and signing out ends the session', async () => {
  await page.getByLabel('Company', { exact: true }).first().selectOption('');
  await page.see('Create company');
  expect(await seriousViolations()).toEqual([]);
  await page.visit('/settings');
  const token = await page.evaluate(() => localStorage.getItem('company-agents.v1.session'));
  expect((await machine.request('GET', '/api/machine', undefined, token)).status).toBe(200);
  await page.press('Sign out');
  await page.see('company-agents open');
  expect(await seriousViolations()).toEqual([]);
  // A read that was under way may arrive after the session has ended.
  expect(page.problems.filter((text) => !text.includes('status of 401'))).toEqual([]);
  await expect
    .poll(async () => (await machine.request('GET', '/api/machine', undefined, token)).status)
    .toBe(401);
});
