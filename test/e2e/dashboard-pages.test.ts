import axe from 'axe-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { drawn, launchChromium, openDashboard } from '../support/browser.ts';
import { sharedMachine } from '../support/fixtures.ts';
import { until } from '../support/machine.ts';

const MARKUP = '<img src=x onerror=alert(1) data-live><b data-live>bold</b>';
const MARKDOWN = [
  `${MARKUP} **strong** <script data-live>alert(1)</script>`,
  '![pixel](http://127.0.0.1:1/pixel.png) [link](javascript:alert(1))',
  '<iframe data-live src="http://127.0.0.1:1/"></iframe>',
].join('\n\n');

const machine = sharedMachine({ config: { name: MARKUP } });
const ids = {};
let browser;
let page;

/** A company with markup in every text that a person or an agent can write. */
async function fillCompany() {
  const post = (path, body) => machine.api('POST', path, body);
  const described = { name: MARKUP, description: MARKDOWN };
  await machine.createCompany({ ...described, budgetUsd: 50 });
  const team = await post('/teams', described);
  const project = await post('/projects', { ...described, slug: 'project' });
  const words = { role: MARKUP, title: MARKUP, instructions: MARKDOWN, capabilities: MARKDOWN };
  const agent = await machine.hire({ name: MARKUP, slug: 'marked', teamId: team.id, ...words });
  await machine.hire({ reportsTo: agent.id });

  const work = { title: MARKUP, assigneeAgentId: agent.id, projectId: project.id };
  const script = `const text = ${JSON.stringify(MARKDOWN)}; console.error(text); await call('no_such_tool', { text });
    say({ type: 'progress', summary: text, cost: { usd: 0.1 } }); say({ type: 'comment', text });
    require('fs').writeFileSync('<b data-live>', text);`;
  const task = await machine.run(`${script} return text;`, work);
  await machine.run(`say({ type: 'failed', reason: ${JSON.stringify(MARKDOWN)} })`, work);
  await machine.assign('await forever()', work);
  const payload = { question: MARKDOWN, [MARKUP]: MARKUP };
  await post('/approvals', { type: 'question', requestedByAgentId: agent.id, payload });

  const steps = [{ id: 'ask', gate: MARKDOWN }, { id: 'act', agent: 'marked', prompt: MARKDOWN }];
  const triggers = [{ kind: 'webhook', signing: 'bearer' }];
  const workflow = await post('/workflows/apply', { source: JSON.stringify({ ...described, triggers, steps }) });
  const workflowRun = await post(`/workflows/${workflow.id}/runs`, {});
  await until(async () => (await machine.get(`/workflow-runs/${workflowRun.id}`)).status === 'waiting');

  await post('/memory', { scope: 'company', key: MARKUP, value: MARKDOWN });
  const skill = await post('/skills', { files: { 'SKILL.md': `---\nname: marked\ndescription: ${JSON.stringify(MARKUP)}\n---\n${MARKDOWN}` } });
  await post('/invites', { name: MARKUP, url: machine.gateway.url });
  Object.assign(ids, { agent: agent.id, run: task.lastRunId, workflow: workflow.id, workflowRun: workflowRun.id, skill: skill.id });
}

beforeAll(async () => {
  await fillCompany();
  browser = await launchChromium();
  page = await openDashboard(browser, machine);
  await page.evaluate(axe.source);
});
afterAll(() => browser?.close());

async function seriousViolations(options = {}) {
  const { violations } = await page.evaluate((given) => axe.run({ resultTypes: ['violations'], preload: false, ...given }), options);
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
  expect(await page.locator('.page-scroll').evaluate((frame) => frame.scrollWidth - frame.clientWidth)).toBe(0);
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize({ width: 1280, height: 800 });
  expect(await page.locator('[data-live], main img, iframe, a[href^="javascript" i]').count()).toBe(0);
  expect(page.problems.splice(0)).toEqual([]);
}

test.each([
  '/',
  '/tasks',
  '/tasks?view=list',
  '/tasks/1',
  '/tasks/2',
  '/runs',
  '/runs/:run',
  '/runs/:run?view=raw',
  '/runs/:run?view=diff',
  '/workflows',
  '/workflows/:workflow',
  '/workflows/runs/:workflowRun',
  '/agents',
  '/agents?view=list',
  '/agents?view=teams',
  '/agents/:agent',
  '/costs?by=project',
  '/memory',
  '/skills',
  '/skills/:skill',
  '/machines',
  '/members',
  '/audit',
  '/settings',
])('%s shows markup as text, fits a phone, and has no serious violation or error', async (path) => {
  await page.visit(path.replace(/:(\w+)/, (_, name) => ids[name]));
  await page.locator('main').getByText('<b data-live>').first().waitFor({ state: 'attached' });
  await expectSound();
});

test.each([
  ['/templates', 'Preview'],
  ['/agents', 'Hire'],
  ['/tasks', 'New task'],
  ['/', /^Search/],
])('%s and its dialog %s have no serious violation or error', async (path, name) => {
  await page.visit(path);
  if (path === '/templates') await expectSound();
  await page.getByRole('button', { name }).first().click();
  await page.getByRole('dialog').waitFor();
  try {
    await expectSound();
  } finally {
    await page.keyboard.press('Escape');
  }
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

test('the pages outside a company have no serious violation', async () => {
  await page.getByLabel('Company', { exact: true }).first().selectOption('');
  await page.see('Create company');
  expect(await seriousViolations()).toEqual([]);
  await page.visit('/settings');
  await page.press('Sign out');
  await page.see('company-agents open');
  expect(await seriousViolations()).toEqual([]);
});
