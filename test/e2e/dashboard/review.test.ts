import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { command, expectFocusOn, region, windowsOn } from '../../support/dashboard.ts';
import { sharedMachine } from '../../support/fixtures.ts';
import { commentsOf, rounds, TestRepository } from '../../support/repositories.ts';

const machine = sharedMachine();
const open = await windowsOn(machine);

const MOST_TABS = 60;

/** Presses `key` until `target` has the focus. */
async function reach(page, target, key = 'Tab') {
  await target.waitFor();
  for (let count = 0; !(await target.evaluate((element) => element === document.activeElement)); count++) {
    expect(count).toBeLessThan(MOST_TABS);
    await page.keyboard.press(key);
  }
}

async function typeInto(page, label, text) {
  await reach(page, page.getByRole('dialog').getByLabel(label, { exact: true }));
  await page.keyboard.type(text);
}

test('by keyboard alone: a task on a repository is created, followed, sent back with a comment on a line, and landed', async () => {
  await machine.createCompany();
  await machine.hire();
  const repository = new TestRepository(machine, { 'app.js': 'const a = 1;\nconst b = 2;\n' });
  const watched = machine.mailbox();
  const script = rounds(machine, 'echo "const cc = 3;" >> app.js', 'echo "const d = 4;" >> app.js');
  const page = await open();
  const { keyboard } = page;

  await keyboard.press('c');
  await typeInto(page, 'Title', 'Add a constant');
  await keyboard.press('Tab');
  await keyboard.insertText(
    `say({ type: 'progress', summary: 'Reading app.js' }); ${watched.wait} ${script}`,
  );
  await reach(page, page.getByLabel('Repository'));
  await keyboard.insertText(repository.url);
  await keyboard.press('Tab');
  await keyboard.press('Enter');
  await typeInto(page, 'Check command', 'grep -q cc app.js');
  await typeInto(page, 'Reviewer', 'A');
  await typeInto(page, 'When it is done', 'M');
  await keyboard.press('Control+Enter');

  await page.see('Reading app.js', region(page, 'Now'));
  watched.open();
  await page.see('The check passed', region(page, 'Timeline'));
  const lines = region(page, 'Your review').getByRole('group', { name: 'Lines of app.js' });
  await reach(page, lines, 'j');
  await keyboard.press('j');
  await keyboard.press('Enter');
  await page.getByLabel('Comment on app.js:3').waitFor();
  await keyboard.type('Add d after this');
  await keyboard.press('Control+Enter');
  await expectFocusOn(page, 'Add d after this');
  expect(await lines.locator('.diff-code-insert .token-keyword').innerText()).toBe('const');

  await page.reload();
  await page.see('Add d after this', lines);
  await page.getByRole('button', { name: 'Ask for changes', disabled: false }).waitFor();
  await command(page, 'Ask for changes');
  await page.getByLabel('What must change').waitFor();
  await keyboard.press('Control+Enter');
  await page.see('const d = 4;', lines);
  expect(await commentsOf(machine, { id: '1' })).toContainEqual(
    expect.stringContaining('`app.js:3`\n```\nconst cc = 3;\n```\nAdd d after this'),
  );
  expect(repository.files('main')['app.js']).not.toContain('cc');

  await page.getByRole('button', { name: 'Approve', disabled: false }).waitFor();
  await command(page, 'Approve');
  await page.getByRole('button', { name: 'Approve and merge' }).waitFor();
  await keyboard.press('Control+Enter');
  await page.see('Merged into main as', region(page, 'Timeline'));
  await page.see('const d = 4;', region(page, 'Changes'));
  await expect.poll(() => page.getByText(/^The check passed/).count()).toBe(2);
  expect(repository.files('main')['app.js']).toMatch(/cc = 3;\nconst d = 4;$/);
});

test("a large diff is folded, odd files are named, and a project's settings are edited one at a time", async () => {
  await machine.createCompany();
  const repository = new TestRepository(machine, { 'old name.txt': 'same\n', 'run.sh': 'true\n' });
  const work = { repository: repository.url, reviewer: 'person' };
  const project = await machine.api('POST', '/projects', { name: 'Site', slug: 'site', work });
  const change = String.raw`seq 5000 > big.txt; mv "old name.txt" 'new "é".txt'; chmod +x run.sh;
    printf 'a\0b' > blob.bin; printf 'if (a\342\200\256) {}\rdiff --git a/x b/x\n' > trick.js`;
  await machine.assign(rounds(machine, change), { projectId: project.id });
  const page = await open();
  await region(page, 'Needs you').getByRole('link', { name: 'Review' }).click();
  await page.see('U+202E', page.getByRole('group', { name: 'Lines of trick.js' }));
  const files = await page.locator('.diff-file summary').allInnerTexts();
  expect(files.map((text) => text.replace(/\s+/g, ' '))).toEqual([
    'big.txt New +5,000 −0',
    'blob.bin New Binary +0 −0',
    'new "é".txt Was old name.txt +0 −0',
    'run.sh Mode 644 to 755 +0 −0',
    'trick.js New +1 −0',
  ]);
  expect(await page.locator('.diff-line').count()).toBe(1);
  await page.getByText('big.txt', { exact: true }).click();
  await page.see('Show more of the 4,600 later lines');

  await page.visit('/projects');
  await page.press('Edit');
  const saving = page.waitForRequest((request) => request.method() === 'PATCH');
  await page.submit('Save', { 'Check command': 'npm test' });
  expect((await saving).postDataJSON()).toEqual({ work: { check: 'npm test' } });
  await page.getByRole('dialog').waitFor({ state: 'detached' });
});

test("a task's own setting is cleared back to its project's, or lifted by name", async () => {
  await machine.createCompany();
  const page = await open('/projects');
  const closed = () => page.getByRole('dialog').waitFor({ state: 'detached' });
  await page.press('New project');
  await page.getByText('Check, review and landing').click();
  await page.getByLabel('Client').selectOption('New client…');
  await page.getByLabel('Reviewer').selectOption('A person');
  await page.submit('Create project', {
    Name: 'Site',
    Repository: new TestRepository(machine).url,
    'Check command': 'npm test',
    'Time limit of the check': '2m',
    'Protected paths': 'ci/, Makefile',
    "The client's name": 'Big Shop',
  });
  await page.getByRole('cell', { name: 'Big Shop' }).waitFor();
  const [{ id: projectId }] = await machine.get('/projects');
  await machine.api('POST', '/tasks', { title: 'Mend', projectId, work: { check: 'true', reviewer: null } });

  await page.visit('/tasks/1');
  async function edit(fields, prepare) {
    await page.press('Edit');
    await prepare?.();
    await page.submit('Save', fields);
    await closed();
    return (await machine.get('/tasks/1')).work;
  }
  const cleared = await edit({ 'Check command': '' }, () =>
    page.getByLabel('Reviewer').selectOption("The project's: A person"),
  );
  expect(cleared).toMatchObject({
    check: 'npm test',
    checkTimeoutSec: 120,
    reviewer: 'person',
    protectedPaths: ['ci/', 'Makefile'],
  });
  await page.see('npm test', page.locator('main'));
  expect(await edit({ Repository: 'none' })).toBeNull();
  await page.getByText('npm test').waitFor({ state: 'detached' });
  expect(await edit({ Repository: '' })).toMatchObject({ check: 'npm test' });
});

test('a task in review has a column of its own, and one that is marked as done says that it did not land', async () => {
  await machine.createCompany();
  const work = { repository: new TestRepository(machine).url, reviewer: 'person', land: 'merge' };
  await machine.assign(rounds(machine, 'echo fixed > app.js'), { title: 'Mended', work });
  await machine.api('POST', '/tasks', { title: 'Café' });
  const page = await open('/tasks');
  await page.see("It waits for a person's review", region(page, 'In review'));
  await expect.poll(() => region(page, 'To do').innerText()).toMatch(/^To do\s+1\s+#2\s+Café/);
  const listed = async (status) =>
    (await machine.json('task', 'ls', '--status', status)).map(({ number }) => number);
  expect([await listed('in_review'), await listed('todo')]).toEqual([[1], [2, 1]]);

  await page.getByRole('link', { name: 'Mended' }).dragTo(region(page, 'Done'), { steps: 5 });
  await page.see('is then not checked, reviewed or landed');
  await page.submit('Mark as done');
  await region(page, 'Done').getByRole('link', { name: 'Mended' }).click();
  await page.see('its work has not landed');
  expect(await page.getByLabel('Stages').count()).toBe(0);

  await page.visit('/tasks?q=cafe');
  await page.see('1 found');
});

test('a pasted picture is shown, and a dropped page or a false picture is only saved', async () => {
  await machine.createCompany();
  const page = await open();
  const markup = '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>';
  const give = (field, type, files) =>
    field.evaluate(
      async (element, { type, files }) => {
        const data = new DataTransfer();
        const canvas = new OffscreenCanvas(40, 30);
        canvas.getContext('2d');
        for (const [name, content] of files) {
          const part =
            typeof content === 'number'
              ? new Uint8Array(content)
              : (content ?? (await canvas.convertToBlob()));
          data.items.add(new File([part], name));
        }
        const [Event, key] =
          type === 'paste' ? [ClipboardEvent, 'clipboardData'] : [DragEvent, 'dataTransfer'];
        element.dispatchEvent(new Event(type, { [key]: data, bubbles: true, cancelable: true }));
      },
      { type, files },
    );

  await page.keyboard.press('c');
  await give(page.getByLabel('Description'), 'paste', [['image.png'], ['huge.zip', 26 * 2 ** 20]]);
  await page.see('huge.zip is 26.0 MB, and the limit is 25.0 MB.');
  await page.submit('Create task', { Title: 'It looks wrong' });
  const timeline = region(page, 'Timeline');
  await expect
    .poll(() => timeline.getByAltText('image.png').evaluate((image) => image.naturalWidth))
    .toBe(40);

  await give(page.getByLabel('Add a comment'), 'drop', [
    ['logo.svg', markup],
    ['false.png', markup],
  ]);
  await page.getByRole('button', { name: 'Remove false.png' }).waitFor();
  await page.press('Comment');
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    timeline.getByRole('button', { name: 'false.png' }).click(),
  ]);
  expect(readFileSync(await saved.path(), 'utf8')).toBe(markup);
  await page.see('logo.svg', timeline);
  expect(await timeline.locator('img').count()).toBe(1);
});
