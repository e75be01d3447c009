import { chromium } from 'playwright-core';
import { findProgram } from '../../runner/src/host/processes/which.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** The machine's own Chromium: none is downloaded. */
export function launchChromium(...args) {
  const executablePath = NAMES.map((name) => findProgram(name)).find(Boolean);
  if (!executablePath) throw new Error(`The dashboard's tests need one of ${NAMES.join(', ')} on the PATH.`);
  // With no GPU, Chromium would emulate one, which costs more than drawing without.
  return chromium.launch({ executablePath, args: ['--disable-gpu', ...args] });
}

/**
 * A new browser profile, signed in to `machine` and at its current company. `page.problems` gathers every
 * console error, uncaught exception, native dialog and request to another origin.
 */
export async function openDashboard(browser, machine, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const problems = [];
  page.on(
    'console',
    (message) => message.type() === 'error' && problems.push(`${message.text()} ${message.location().url}`),
  );
  page.on('pageerror', (error) => problems.push(error.stack));
  page.on('dialog', (dialog) => problems.push(`A dialog opened: ${dialog.message()}`) && dialog.dismiss());
  page.on(
    'request',
    (request) =>
      request
        .url()
        .replace(/^blob:/, '')
        .startsWith(`${machine.gateway.url}/`) || problems.push(`Requested ${request.url()}`),
  );

  const urlOf = (path) => `${machine.gateway.url}/c/${machine.companyId.slice(0, 8)}${path}`;
  const { url } = await machine.api('POST', '/api/sign-in-links');
  await page.goto(machine.companyId ? urlOf('') + new URL(url).hash : url);
  await page.getByRole('heading', { level: 1 }).waitFor();
  return Object.assign(page, {
    problems,
    urlOf,
    /** Goes to a page as a link does, with no reload. */
    async visit(path) {
      await page.evaluate((to) => history.pushState(null, '', to), urlOf(path));
      await drawn(page);
    },
    press: (name, scope = page) => scope.getByRole('button', { name, exact: true }).click(),
    /** Fills in the open dialog by its labels, and sends it. */
    async submit(button, fields = {}) {
      const dialog = page.getByRole('dialog');
      for (const [label, value] of Object.entries(fields))
        await dialog.getByLabel(label, { exact: true }).fill(value);
      await page.press(button, dialog);
    },
    see: (text, scope = page) => scope.getByText(text).filter({ visible: true }).first().waitFor(),
  });
}

/** Waits for a page to have its heading and no placeholder, and answers with the milliseconds since it was asked for. */
export async function drawn(page) {
  const check = () =>
    document.querySelector('h1') && !document.querySelector('[aria-busy]') && performance.now();
  return (await page.waitForFunction(check)).jsonValue();
}
