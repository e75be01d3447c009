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
