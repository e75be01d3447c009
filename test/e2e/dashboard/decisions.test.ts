import { expect, test } from 'vitest';
import { region, windowsOn } from '../../support/dashboard.ts';
import { sharedMachine } from '../../support/fixtures.ts';

const machine = sharedMachine();
const open = await windowsOn(machine);

async function ask(...payloads) {
  await machine.createCompany();
  const { id: requestedByAgentId } = await machine.hire();
  const requests = [];
  for (const payload of payloads)
    requests.push(await machine.api('POST', '/approvals', { type: 'request', requestedByAgentId, payload }));
  return requests;
}

const read = ({ id }) => machine.get(`/approvals/${id}`);

/** The approvals that a page tries to give. */
function approvalsFrom(page) {
  const ids = [];
  page.on('request', (request) => ids.push(...(request.url().match(/[\w-]+(?=\/approve$)/) ?? [])));
  return ids;
}

test('a double click approves one request, and not the next that comes under the pointer', async () => {
  const [first, second] = await ask({ reason: 'Tidy the logs' }, { reason: 'Drop the table' });
  const page = await open();
  const approved = approvalsFrom(page);
  const approve = page.getByRole('button', { name: 'Approve', disabled: false }).first();
  await approve.click();
  await page.getByText('Tidy the logs').waitFor({ state: 'detached' });
  await approve.waitFor();
  expect(await approve.evaluate((button) => button.matches(':hover'))).toBe(true);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });

  await page.press('Reject');
  await page.submit('Reject');
  await expect.poll(async () => (await read(second)).status).toBe('rejected');
  expect(approved).toEqual([first.id]);
});

test('a request that has just moved, because a colleague decided the one above, takes no click', async () => {
  const [first, second] = await ask({ reason: 'Tidy the logs' }, { reason: 'Drop the table' });
  const page = await open();
  const approved = approvalsFrom(page);
  await expect.poll(() => page.getByRole('button', { name: 'Approve', disabled: false }).count()).toBe(2);
  await page.evaluate(() => {
    const list = document.querySelector('li.item').parentElement;
    new MutationObserver(() => list.querySelector('.primary')?.click()).observe(list, { childList: true });
  });
  await machine.api('POST', `/approvals/${first.id}/reject`, {});
  await page.getByText('Tidy the logs').waitFor({ state: 'detached' });

  await page.press('Reject');
  await page.submit('Reject');
  await expect.poll(async () => (await read(second)).status).toBe('rejected');
  expect(approved).toEqual([]);
});

test('a note decides nothing until yes or no is chosen, and a rejection asks for its reason', async () => {
  const [first, second] = await ask({ reason: 'Drop the table' }, { reason: 'Drop the index' });
  const page = await open();
  const approved = approvalsFrom(page);
  await page.getByRole('button', { name: 'Add a note' }).first().click();
  await page.getByLabel('Note').fill('No: take a backup first');
  await page.keyboard.press('Control+Enter');
  expect(await page.getByRole('radio', { checked: true }).count()).toBe(0);
  await page.getByRole('radio', { name: 'Reject' }).check();
  await page.keyboard.press('Control+Enter');
  await page.getByText('Drop the table').first().waitFor({ state: 'detached' });
  expect((await read(first)).decision).toEqual({ approved: false, note: 'No: take a backup first' });

  await page.press('Reject');
  await page.submit('Reject', { Reason: 'It is in use' });
  await page.see('Nothing needs you');
  expect((await read(second)).decision).toEqual({ approved: false, note: 'It is in use' });
  expect(approved).toEqual([]);
});

test('what is approved is shown exactly, with its hidden characters named', async () => {
  const reason = 'rm logs/*/old/* __main__.py\n\n[note]: and the backups\n    &amp; <!-- this --> \\*';
  await ask({ reason, 'fi\u200ble': 'a\u202etxt.sh\u00a0\r\u{e0041}', args: { command: 'echo "a"\nls' } });
  const inbox = region(await open(), 'Needs you');
  expect(await inbox.locator('.exact').innerText()).toBe(reason);
  expect(await inbox.locator('dt, dd').allInnerTexts()).toEqual([
    ...['fiU+200Ble', 'aU+202Etxt.shU+00A0U+000DU+E0041'],
    ...['args.command', 'echo "a"\nls'],
  ]);
});

test("editing a task keeps a colleague's change, and says so when it was to the same field", async () => {
  await machine.createCompany();
  const { id } = await machine.api('POST', '/tasks', { title: 'Old', description: 'One\r\nTwo' });
  const page = await open('/tasks/1');
  await page.press('Edit');
  await page.getByLabel('Title').fill('Mine');
  await page.keyboard.press('Escape');
  await machine.api('PATCH', `/tasks/${id}`, { title: 'Theirs', priority: 'high', description: 'Three' });
  await page.see('Three');

  await page.press('Edit');
  await page.submit('Save');
  await page.see('Someone else changed the title while you were editing. It is now “Theirs”.');
  expect((await machine.get(`/tasks/${id}`)).title).toBe('Theirs');
  const saving = page.waitForRequest((request) => request.method() === 'PATCH');
  await page.submit('Save');
  expect((await saving).postDataJSON()).toEqual({ title: 'Mine' });
});

test("editing an agent keeps a colleague's changes, even inside its policy", async () => {
  await machine.createCompany();
  const boss = await machine.hire({ name: 'Boss' });
  const { id } = await machine.hire();
  const page = await open(`/agents/${id}`);
  await page.press('Edit');
  await page.getByText('Permissions', { exact: true }).click();
  await page.getByLabel('Hire agents below itself').check();
  const theirs = { reportsTo: boss.id, instructions: 'Be brief', policy: { approvals: ['prod-deploy'] } };
  await machine.api('PATCH', `/agents/${id}`, theirs);
  await page.see('Be brief', page.locator('main'));
  await page.submit('Save', { 'Denied tools': 'delegate_task' });
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(await machine.get(`/agents/${id}`)).toMatchObject({
    ...theirs,
    policy: { approvals: ['prod-deploy'], denyTools: ['delegate_task'], allowTools: null },
    permissions: { canHireDirect: true, canAccessCompanySecrets: false },
  });
});

test('thanks on a finished task starts no run, and a button that would start one says so', async () => {
  await machine.createCompany();
  const task = await machine.run('return 1');
  const page = await open('/tasks/1');
  const field = page.getByLabel('Add a comment');
  await field.fill('Thanks, looks good');
  await page.keyboard.press('Control+Enter');
  await page.see('Thanks, looks good', region(page, 'Timeline'));
  expect(await machine.get('/tasks/1')).toMatchObject({ status: 'done', lastRunId: task.lastRunId });

  await field.fill('Over to @worker now');
  await page.getByRole('button', { name: 'Comment and wake @worker' }).waitFor();
  await field.fill('One more thing');
  await page.press('Comment and run again');
  await expect.poll(async () => (await machine.runsOf(task)).length).toBe(2);
});

test("editing a cap, the defaults, the company, a note or a workflow keeps a colleague's change too", async () => {
  const { id: scopeId } = await machine.createCompany({ budgetUsd: 10 });
  const page = await open('/costs');
  const closed = () => page.getByRole('dialog').waitFor({ state: 'detached' });
  const changeCompany = (body) => machine.api('PATCH', `/api/companies/${scopeId}`, body);

  await page.press('Edit');
  await machine.api('PUT', '/budgets', { scope: 'company', scopeId, usd: 5 });
  await page.submit('Save cap', { 'Cap (tokens)': '9000' });
  await closed();
  expect(await machine.get('/budgets')).toMatchObject([{ usd: { cap: 5 }, tokens: { cap: 9000 } }]);

  await page.press('Edit defaults');
  await changeCompany({ settings: { taskBudgetUsd: 0.25 } });
  await page.submit('Save', { 'Loop (tool calls)': '7' });
  await closed();
  await page.visit('/settings');
  await page.press('Edit');
  await page.getByLabel('Description').fill('Mine');
  await changeCompany({ name: 'Theirs' });
  await page.see('Theirs', region(page, 'Company'));
  await page.submit('Save');
  await closed();
  expect(await machine.get(`/api/companies/${scopeId}`)).toMatchObject({
    name: 'Theirs',
    description: 'Mine',
    settings: { taskBudgetUsd: 0.25, loopBudget: { toolCalls: 7 } },
  });

  const write = (value) => machine.api('POST', '/memory', { scope: 'company', key: 'Style', value });
  await write('Old');
  await page.visit('/memory');
  await page.press('Edit');
  await write('Tabs');
  await page.submit('Save', { Style: 'Spaces' });
  await page.see('Someone else changed the note while you were editing. It is now “Tabs”.');
  await page.press('Cancel');

  const sourceWith = (gate) => JSON.stringify({ name: 'Ship', steps: [{ id: 'ask', gate }] });
  const { id } = await machine.api('POST', '/workflows/apply', { source: sourceWith('Old?') });
  await page.visit(`/workflows/${id}`);
  await page.press('Edit');
  await machine.api('POST', '/workflows/apply', { source: sourceWith('Theirs?') });
  await page.submit('Apply', { 'Workflow file (YAML)': sourceWith('Mine?') });
  await page.see('Someone else changed the file');
  await page.submit('Apply');
  await page.see('Version 3');
});

test('a spent budget is told once, with no retry that would change nothing, and a no says what follows', async () => {
  await machine.createCompany();
  const spend = `say({ type: 'progress', summary: 'Spent', cost: { usd: 0.6 } }); await forever();`;
  await machine.run(spend, { budgetUsd: 0.5 });
  const page = await open('/tasks/1');
  await page.see('More budget was asked for');
  await page.press('Reject');
  expect(await page.locator('main').getByText('is spent').count()).toBe(1);
  expect(await page.locator('main button', { hasText: 'Retry' }).count()).toBe(0);
  expect(await page.getByRole('dialog').innerText()).toMatch(/budget is spent.*The task then fails/s);
});

test('a task whose workspace is on a machine that cannot run it is started afresh, once that is confirmed', async () => {
  await machine.createCompany();
  await machine.run(`say({ type: 'progress', summary: 'Spent', cost: { usd: 0.6 } }); await forever();`, {
    budgetUsd: 0.5,
  });
  await machine.api('PATCH', '/tasks/1', { budgetUsd: 5, placement: { labels: ['gpu'] } });
  const reason = async () => (await machine.get('/tasks/1')).statusReason?.code;
  await expect.poll(reason).toBe('workspace_unfit');
  const page = await open('/tasks/1');
  await page.press('Start afresh');
  expect(await page.locator('main').innerText()).not.toContain('--fresh');
  await page.submit('Start afresh');
  await expect.poll(reason).toBe('no_labels');
});

test('the signed-in browsers are listed, and another is revoked', async () => {
  await machine.createCompany();
  const { url } = await machine.api('POST', '/api/sign-in-links');
  const headers = {
    authorization: `Bearer ${url.split('=').at(-1)}`,
    'user-agent': 'Mozilla/5.0 (Windows NT 10.0) Firefox/130.0',
  };
  const { token } = await (await fetch(`${machine.gateway.url}/sign-in`, { method: 'POST', headers })).json();
  const status = async () => (await machine.request('GET', '/api/machine', undefined, token)).status;
  expect(await status()).toBe(200);
  const page = await open('/settings');
  const rows = region(page, 'Signed-in browsers').getByRole('listitem');
  await page.press('Revoke', rows.filter({ hasText: 'Firefox on Windows' }));
  await expect.poll(() => rows.allInnerTexts()).toEqual([expect.stringContaining('This one')]);
  expect(await status()).toBe(401);
});
