import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { choose, command, expectFocusOn, region, windowsOn } from '../../support/dashboard.ts';
import { sharedMachine } from '../../support/fixtures.ts';

const machine = sharedMachine();
writeFileSync(join(machine.dir, '.gitconfig'), '[user]\nname = Ann Example\n');
const open = await windowsOn(machine);

async function backlog(count) {
  await machine.createCompany();
  for (let number = 1; number <= count; number++)
    await machine.api('POST', '/tasks', { title: `Item ${number}`, description: 'See #2' });
}

const fieldOfAll = async (field) => (await machine.get('/tasks?sort=oldest')).map((task) => task[field]);

test("a task's page tells its story as it happens, with who answered its question", async () => {
  await machine.createCompany();
  const [asking, answered] = [machine.mailbox(), machine.mailbox()];
  await machine.assign(`say({ type: 'progress', summary: 'Read the code', cost: { usd: 0.1234 } });
    await call('post_comment', { text: 'Two ways to go' });
    ${asking.wait} await call('request_human_help', { question: 'Tabs or spaces?', wait: false });
    ${answered.wait} return 'Used tabs';`);
  const page = await open('/tasks/1');
  await page.see('Read the code', region(page, 'Now').getByRole('log'));
  expect(await page.getByRole('log').innerText()).not.toContain('Cost:');
  asking.open();
  await page.press('Answer');
  await page.submit('Send answer', { 'Your answer': 'Tabs, please' });
  await page.see('Tabs, please', region(page, 'Timeline'));
  answered.open();
  await page.see('Used tabs', region(page, 'Result'));
  const story = () => region(page, 'Timeline').locator('.moment-main').allInnerTexts();
  await expect
    .poll(async () => (await story()).map((text) => text.replace(/\s+/g, ' ').trim()))
    .toEqual([
      expect.stringMatching(/^Ann Example created this task/),
      expect.stringMatching(/^Worker started work on /),
      'Read the code',
      'Worker commented Two ways to go',
      'Worker asked a question Tabs or spaces?',
      'Ann Example answered Tabs, please',
      expect.stringMatching(/^Worker finished · .* · \$0\.12 · Transcript$/),
      'Done · $0.12 in all Used tabs',
    ]);
});

test('a transcript has commands with their coloured output, and edits as diffs', async () => {
  await machine.createCompany();
  const task = await machine.run('return 1');
  const output = `${'a line\n'.repeat(30)}10%\r100%\n\u001b[31m1 "test" failed\u001b[0m`;
  const calls = [
    `Bash ${JSON.stringify({ command: 'npm test -- "a b"' })} failed: ${JSON.stringify(output)}`,
    `Edit ${JSON.stringify({ file_path: 'a.js', old_string: 'let a = "1"', new_string: 'let a = 2' })} → "ok"`,
  ];
  const page = await open();
  // Only the agent CLIs have such tools. `shared/src/transcript.test.ts` has their forms.
  const body = calls
    .map((text) => `${JSON.stringify({ at: task.createdAt, stream: 'tool', text })}\n`)
    .join('');
  await page.route('**/log?*', (route) => route.fulfill({ body }));
  await page.visit('/tasks/1');
  await page.press('Transcript');
  const log = page.getByRole('log');
  await page.see('npm test -- "a b"', log);
  expect(await log.locator('.ansi-red').innerText()).toBe('1 "test" failed');
  expect(await log.locator('.edit-line').allInnerTexts()).toEqual(['-let a = "1"', '+let a = 2']);
  expect(await log.innerText()).not.toMatch(/\\|10%|\[31m/);
  await page.press('Show 20 earlier lines');
});

test('by keyboard: rows are walked, selected and changed, and the focus stays put', async () => {
  await backlog(4);
  const agent = await machine.hire();
  await machine.api('POST', `/agents/${agent.id}/pause`);
  const page = await open('/tasks?view=list&status=open');
  await page.see('4 tasks');
  for (const key of 'jxjxp') await page.keyboard.press(key);
  await choose(page, 'High');
  await expect.poll(() => fieldOfAll('priority')).toEqual(['medium', 'medium', 'high', 'high']);
  await region(page, 'Selected tasks').waitFor({ state: 'detached' });
  await expectFocusOn(page, 'Item 3');

  await command(page, 'Assign #3');
  await choose(page, 'Worker');
  await expect.poll(() => fieldOfAll('assigneeAgentId')).toEqual([null, null, agent.id, null]);
  await expectFocusOn(page, 'Item 3');
  await page.keyboard.press('s');
  await choose(page, 'Stop and cancel');
  await page.see('What it has spent stays booked');
  await page.keyboard.press('Enter');
  await page.see('3 tasks');
  await expectFocusOn(page, 'Item 2');
  await page.keyboard.press('Enter');
  await page.waitForURL(/\/tasks\/2$/);
});

test('the board has true counts, and a card that is dragged moves once that is confirmed', async () => {
  await backlog(23);
  const page = await open('/tasks');
  await page.see(/^23$/, region(page, 'To do'));
  await page.getByRole('link', { name: 'Item 23' }).dragTo(region(page, 'Done'), { steps: 5 });
  await page.submit('Mark as done');
  await page.see('Item 23', region(page, 'Done'));
  await page.see(/^22$/, region(page, 'To do'));

  await page.visit('/tasks?view=list');
  await page.getByLabel('Order').selectOption('Oldest first');
  await page.getByRole('searchbox').fill('#2');
  await page.see('23 found');
  expect((await page.locator('[data-row]').allInnerTexts()).slice(0, 2)).toEqual([
    expect.stringMatching(/^#2 /),
    expect.stringMatching(/^#1 /),
  ]);
  await page.setViewportSize({ width: 1280, height: 400 });
  await page.getByRole('link', { name: 'Item 20' }).scrollIntoViewIfNeeded();
  const scrolled = () => page.locator('.page-scroll').evaluate((frame) => frame.scrollTop);
  const top = await scrolled();
  expect(top).toBeGreaterThan(0);
  await page.getByRole('link', { name: 'Item 20' }).click();
  await page.see('Task #20');
  await page.goBack();
  await expectFocusOn(page, 'Item 20');
  expect(await scrolled()).toBe(top);
  expect(await page.getByRole('searchbox').inputValue()).toBe('#2');
});

test('an inbox row leads with its task, and a failed task is closed from the palette', async () => {
  await machine.createCompany();
  for (const title of ['Older', 'Newer'])
    await machine.run(`say({ type: 'failed', reason: 'No luck' })`, { title });
  const page = await open();
  await expect.poll(() => page.getByRole('button', { name: 'Close', disabled: false }).count()).toBe(2);
  expect(await region(page, 'Needs you').getByRole('listitem').first().innerText()).toMatch(/^Newer/);
  await page.keyboard.press('j');
  await command(page, 'Close');
  await expectFocusOn(page, 'Older');
  expect(await machine.get('/inbox')).toMatchObject([{ taskTitle: 'Older' }]);
});

test('drafts outlive Escape, Back and a reload, and references are completed and become links', async () => {
  await backlog(2);
  const agent = await machine.hire({ name: 'Checker' });
  await machine.hire();
  const page = await open();
  await page.visit('/tasks/1');
  await page.keyboard.press('c');
  await page.getByLabel('Title').fill('Half a thought');
  await page.getByRole('dialog').getByLabel('Agent').selectOption('Checker');
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  await page.keyboard.press('r');
  for (const [typed, option] of [
    ['Like #item', '#2 Item 2'],
    ['says @ch', '@checker Checker'],
  ]) {
    await page.keyboard.type(typed);
    await page.getByRole('option', { name: option, selected: true }).waitFor();
    await page.keyboard.press('Enter');
  }
  await page.goBack();
  await page.goForward();
  await page.reload();
  await page.press('Comment and wake @checker');
  const comment = region(page, 'Timeline')
    .getByRole('listitem')
    .filter({ hasText: 'Like #2 says @checker' })
    .first();
  expect(await comment.getByRole('link', { name: '@checker' }).getAttribute('href')).toContain(agent.id);
  expect(await page.getByLabel('Add a comment').inputValue()).toBe('');
  await comment.getByRole('link', { name: '#2' }).click();
  await page.see('Task #2');

  await page.keyboard.press('c');
  expect(await page.getByLabel('Title').inputValue()).toBe('Half a thought');
  expect(await page.getByRole('dialog').getByLabel('Agent').inputValue()).toBe(agent.id);
  await page.press('Cancel');
  await page.keyboard.press('c');
  expect(await page.getByLabel('Title').inputValue()).toBe('');
});

test("a project is made, and a calendar month's costs are shown and saved as CSV", async () => {
  await machine.createCompany();
  const page = await open('/projects');
  await page.press('New project');
  await page.submit('Create project', { Name: '=Web site' });
  await page.getByRole('link', { name: '=Web site' }).waitFor();
  const [{ id: projectId }] = await machine.get('/projects');
  await machine.api('POST', '/cost-events', { agentId: (await machine.hire()).id, projectId, costUsd: 2.5 });

  await page.visit('/costs?by=project');
  await page.getByLabel('Period').selectOption({ index: 4 });
  await page.see('Nothing was spent in this period.');
  await page.getByLabel('Period').selectOption({ index: 3 });
  await page.see('$2.50', region(page, 'Breakdown'));
  const [file] = await Promise.all([page.waitForEvent('download'), page.press('Download CSV')]);
  expect(readFileSync(await file.path(), 'utf8')).toContain(`"'=Web site","${projectId}",2.5,`);
});

test("a routine's schedule is in words, and its budget and zone are changed with its webhook kept", async () => {
  await machine.createCompany();
  const triggers = [
    { kind: 'schedule', cronExpression: '30 9 * * 1' },
    { kind: 'webhook', signing: 'bearer' },
  ];
  const routine = await machine.api('POST', '/routines', {
    title: 'Tidy',
    assigneeAgentId: (await machine.hire()).id,
    triggers,
  });
  const page = await open(`/workflows/routines/${routine.id}`);
  await page.see('At 09:30 on Monday');
  await page.press('Edit');
  await page.getByLabel('Time zone').selectOption('Asia/Tokyo');
  await page.submit('Save', { 'Budget each time ($)': '3' });
  await page.see('Asia/Tokyo', region(page, 'Triggers'));
  const saved = await machine.get(`/routines/${routine.id}`);
  expect(saved.budgetUsd).toBe(3);
  expect(saved.triggers).toEqual(expect.arrayContaining([routine.triggers[1]]));
});
