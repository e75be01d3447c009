import { afterAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium, openDashboard } from '../../support/browser.ts';
import { connectedMachine, joinedMachine, newPlane, sharedMachine } from '../../support/fixtures.ts';

const machine = sharedMachine();
const browser = await launchChromium();
afterAll(() => browser.close());

async function open(on = machine, options) {
  const page = await openDashboard(browser, on, options);
  onTestFinished(() => page.context().close());
  return page;
}

const region = (page, name) => page.getByRole('region', { name, exact: true });

test('from nothing: found a company, hire, assign, watch the run, and read its diff', async () => {
  const page = await open();
  await page.getByLabel('Name').fill('First Co');
  await page.press('Create company');
  await page.press('Hire', region(page, 'First steps'));
  await page.see('On no machine');
  await page.locator('input[value=script]').check();
  await page.submit('Hire', { Name: 'Builder' });

  const finish = machine.mailbox();
  await page.press('Assign a task');
  await page.submit('Create task', {
    Title: 'Write a note',
    Description: `say({ type: 'progress', summary: 'Half way there', cost: { usd: 0.25 } }); await call('get_budget');
      ${finish.wait} require('fs').writeFileSync('note.txt', 'a fresh line'); return 'All finished';`,
  });
  await page.getByRole('link', { name: 'Watch the run' }).click();
  const transcript = page.getByRole('log');
  await page.see('Half way there', transcript);
  await page.see('get_budget', transcript);
  await page.see('Half way there', region(page, 'Checkpoints'));
  await page.see('$0.25', region(page, 'Cost'));

  finish.open();
  await page.see('Ended: completed', transcript);
  await page.press('Diff');
  await page.see('a fresh line', page.locator('.diff-code-insert'));
  await page.getByRole('link', { name: 'Write a note' }).click();
  await page.see('All finished', region(page, 'Result'));
  expect(page.problems).toEqual([]);
});

test('a gate notifies the desktop, and one click lets the workflow go on', async () => {
  await machine.createCompany();
  await machine.hire();
  const prompt = `require('fs').writeFileSync('notes.txt', 'version two'); return 'Shipped';`;
  const steps = [
    { id: 'sign-off', gate: 'Ship it today?' },
    { id: 'ship', agent: 'worker', prompt },
  ];
  const source = JSON.stringify({ name: 'Release', steps });
  const workflow = await machine.api('POST', '/workflows/apply', { source });
  const page = await open(machine, { permissions: ['notifications'] });
  await page.evaluate(() => {
    window.Notification = new Proxy(Notification, {
      construct(Real, args) {
        window.notified = args[0];
        return new Real(...args);
      },
    });
  });
  await page.visit('/settings');
  await page.press('Turn on');
  await page.see('Turn off');

  await page.visit(`/workflows/${workflow.id}`);
  await page.press('Run');
  await page.see('Ship it today?', region(page, 'Needs you'));
  await expect.poll(() => page.evaluate(() => window.notified)).toBe('Acme');
  await page.press('Approve');
  await page.see('Shipped', region(page, 'Steps'));
  await page.see('You approved it', region(page, 'Steps'));
  await expect.poll(() => page.getByLabel('Step graph').getByRole('img', { name: 'Done' }).count()).toBe(2);
  await page.see('version two', region(page, 'Changes').locator('.diff-code-insert'));

  const [stepRun] = await machine.get('/runs');
  await page.visit(`/runs/${stepRun.id}?view=diff`);
  await page.see('version two', page.locator('.diff-code-insert'));
  await page.getByRole('link', { name: 'Open the workflow run' }).click();
  await page.see('Shipped', region(page, 'Steps'));
  expect(page.problems).toEqual([]);
});

test('a run is cancelled and retried from its page, which follows a change of title', async () => {
  await machine.createCompany();
  const task = await machine.settled(await machine.assign('await forever()'), ['in_progress']);
  const page = await open();
  await page.visit(`/runs/${task.lastRunId}`);
  await machine.api('PATCH', `/tasks/${task.id}`, { title: 'Renamed' });
  await page.see('Renamed');
  await page.press('Cancel task');
  await page.submit('Stop and cancel');
  await machine.settled(task, ['cancelled']);
  await machine.api('PATCH', `/tasks/${task.id}`, { description: `return 'Second time'` });
  await page.press('Retry');
  await page.see('Second time', region(page, 'Result'));
  expect(page.problems).toEqual([]);
});

test('a task whose blocker was cancelled is offered no retry, which would be refused', async () => {
  await machine.createCompany();
  const blocker = await machine.api('POST', '/tasks', { title: 'First' });
  await machine.assign('return 1', { blockedByTaskIds: [blocker.id] });
  await machine.api('POST', `/tasks/${blocker.id}/cancel`);
  const page = await open();
  await region(page, 'Needs you').getByRole('link', { name: 'Open the task' }).click();
  await page.getByRole('button', { name: 'Cancel task' }).waitFor();
  expect(await page.getByRole('button', { name: 'Retry' }).count()).toBe(0);
  expect(page.problems).toEqual([]);
});

test("a routine is made, run and turned off, and an agent's heartbeat is set", async () => {
  await machine.createCompany();
  const agent = await machine.hire();
  const page = await open();
  await page.visit('/workflows');
  await page.press('New routine');
  await page.getByRole('dialog').getByLabel('Agent').selectOption('Worker');
  await page.submit('Create routine', { Title: 'Tidy up', Description: 'return 1' });
  await page.getByRole('link', { name: 'Tidy up' }).click();
  await page.press('Turn off');
  await page.see('Turn on');
  await page.press('Run');
  await page.see('1 of 1', region(page, 'Runs'));
  expect(await machine.get('/routines')).toMatchObject([{ triggers: [{ enabled: false }] }]);

  await page.visit(`/agents/${agent.id}`);
  await page.press('Edit');
  await page.getByText('More', { exact: true }).click();
  await page.submit('Save', { 'Standing instruction': 'return 2', 'Time between heartbeats': '2 hours' });
  await page.see('Every 2h');
  expect((await machine.get(`/agents/${agent.id}`)).runtimeConfig).toMatchObject({
    loop: 'return 2',
    schedule: { enabled: true },
  });
  expect(page.problems).toEqual([]);
});

test('raising a spent budget lets its task run, and a bad amount is refused in place', async () => {
  await machine.createCompany({ budgetUsd: 1 });
  const { id: agentId } = await machine.hire();
  await machine.api('POST', '/cost-events', { agentId, costUsd: 1 });
  const task = await machine.run('return 1', { assigneeAgentId: agentId });
  expect(task.status).toBe('blocked');

  const page = await open();
  await page.visit('/costs');
  await page.press('Edit', region(page, 'Caps'));
  await page.submit('Save cap', { 'Cap ($)': '2,5' });
  await page.see('is ambiguous', page.getByRole('alert'));
  await page.submit('Save cap', { 'Cap ($)': '25' });
  await page.see('$25.00', region(page, 'Caps'));
  await machine.settled(task, ['done']);
  expect(page.problems).toEqual([]);
});

test('a template is previewed, then installed', async () => {
  await machine.createCompany();
  const page = await open();
  await page.visit('/templates');
  await page.getByRole('button', { name: 'Preview' }).first().click();
  const plan = page.getByLabel('What will be installed');
  await plan.waitFor();
  const promised = await plan.getByText('Agent', { exact: true }).count();
  expect(await machine.get('/agents')).toEqual([]);

  await page.submit('Install');
  await page.waitForURL(/\/agents$/);
  const agents = await machine.get('/agents');
  expect(agents).toHaveLength(promised);
  await page.see(agents[0].name);
  expect(page.problems).toEqual([]);
});

test('by keyboard alone: create a task, and find one that came later by its sealed text', async () => {
  await machine.createCompany();
  const page = await open();
  await page.keyboard.press('c');
  await page.keyboard.type('Polish the lens');
  await page.keyboard.press('Enter');
  await page.waitForURL(/\/tasks\/1$/);
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  await page.keyboard.press('Control+k');
  await page.keyboard.type('telescope');
  await page.see('Nothing matches.');
  await machine.api('POST', '/tasks', { title: 'Mount it', description: 'The telescope goes on the roof.' });
  await page.getByRole('option', { name: 'Mount it' }).waitFor();
  await page.keyboard.press('Enter');
  await page.waitForURL(/\/tasks\/2$/);
  expect(page.problems).toEqual([]);
});

test('more windows than a browser has connections all stay live, even once the first is closed', async () => {
  await machine.createCompany();
  const first = await open();
  let last = first;
  for (let count = 0; count < 6; count++) {
    last = await first.context().newPage();
    await last.goto(first.urlOf('/tasks'));
  }
  for (const title of ['Relayed', 'Taken over']) {
    await machine.api('POST', '/tasks', { title });
    await last.getByText(title).waitFor();
    await first.close();
  }
  expect(await last.getByRole('link', { name: /Relayed|Taken over/ }).count()).toBe(2);
});

test("a second machine's work appears with no reload, and outages are told as they are", async () => {
  const plane = await newPlane();
  const owner = await connectedMachine(plane.url, { config: { name: 'studio' } });
  await owner.createCompany();
  const viewer = await joinedMachine(owner, { invite: { role: 'viewer' }, config: { maxRuns: 0 } });
  const page = await open(viewer);
  let loads = 0;
  page.on('load', () => loads++);
  await page.see(/^Live$/);

  await owner.assign(`say({ type: 'progress', summary: 'Sealed progress' }); await forever();`, {
    title: 'From elsewhere',
  });
  await region(page, 'Running now').getByRole('link', { name: 'From elsewhere' }).click();
  await page.see('Sealed progress', region(page, 'Checkpoints'));
  await page.see('The log of this run is on another machine, studio');
  expect(await page.getByRole('button', { name: 'Cancel task' }).count()).toBe(0);
  await page.visit('/tasks/1');
  for (const key of 'caps?') await page.keyboard.press(key);
  await page.see('Keyboard shortcuts', page.getByRole('dialog'));
  await page.keyboard.press('Escape');

  await owner.api('PUT', '/budgets', { scope: 'company', scopeId: owner.companyId, usd: 50 });
  await owner.api('PATCH', `/members/${viewer.memberId}`, { role: 'operator' });
  await page.visit('/costs');
  await page.see('$50.00', region(page, 'Caps'));
  await page.getByRole('button', { name: 'Add a cap' }).waitFor();
  expect(await region(page, 'Caps').getByRole('button').allInnerTexts()).toEqual(['Add a cap']);
  expect(page.problems).toEqual([]);

  await plane.stop();
  await page.see('This machine cannot reach the control plane.');
  await viewer.stop();
  await page.see('The runner does not answer.');
  await viewer.up('--port', new URL(viewer.gateway.url).port);
  await page.see('This machine cannot reach the control plane.');
  expect(loads).toBe(0);
});
