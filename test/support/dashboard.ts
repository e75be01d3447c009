import { afterAll, expect, onTestFinished } from 'vitest';
import { drawn, launchChromium, openDashboard } from './browser.ts';

/** One window for a file. `open` loads the current company in it, and nothing may go wrong there until the test ends. */
export async function windowsOn(machine) {
  const browser = await launchChromium();
  afterAll(() => browser.close());
  let page = null;
  return async function open(path = '') {
    page ??= await openDashboard(browser, machine);
    onTestFinished(async () => {
      const problems = [...page.problems];
      await page.unrouteAll();
      await page.goto('about:blank');
      page.problems.length = 0;
      expect(problems).toEqual([]);
    });
    await page.setViewportSize({ width: 1280, height: 800 });
    await page.goto(page.urlOf(path));
    await page.see(/^Live$/);
    await drawn(page);
    return page;
  };
}

export const region = (page, name) => page.getByRole('region', { name, exact: true });

/** Waits for what has the focus to hold `text`. */
export const expectFocusOn = (page, text) =>
  expect
    .poll(() =>
      page.evaluate(() =>
        document.activeElement.matches('body, main') ? '' : document.activeElement.textContent,
      ),
    )
    .toContain(text);

/** Runs a command of the palette by keyboard. */
export async function command(page, words) {
  await page.keyboard.press('Control+k');
  await choose(page, words);
}

/** Chooses from the list that has just opened, by keyboard. */
export async function choose(page, words) {
  await page.getByRole('dialog').getByRole('combobox').waitFor();
  await page.keyboard.type(words);
  await page.getByRole('option', { name: words, selected: true }).waitFor();
  await page.keyboard.press('Enter');
}
