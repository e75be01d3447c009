import type { Browser } from 'playwright-core';
import { UserError } from '../base/errors.ts';
import { settlesWithin } from '../base/wait.ts';
import { baseEnvironment } from './processes/environment.ts';
import type { Supervisor } from './processes/supervisor.ts';
import { findProgram } from './processes/which.ts';

const GRACE_MS = 2000;
const USUAL = [
  ...['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'],
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
];

export interface Chromium {
  readonly alive: boolean;
  stop(): Promise<void>;
  browser: Browser;
}

export function findChromium(configured: string | undefined): string {
  const found = (configured ? [configured] : USUAL).map((name) => findProgram(name)).find(Boolean);
  if (found) return found;
  throw new UserError(
    `The preview service needs Chromium, and ${configured ?? 'none'} was ${configured ? 'not ' : ''}found. Install it, or set services.preview.chromium in config.json.`,
  );
}

/** Playwright drives it over a pipe. A debugging port would let any agent read files through it. */
export async function startChromium(
  program: string,
  supervisor: Supervisor,
  folder: string,
): Promise<Chromium> {
  const { chromium } = await import('playwright-core');
  const tracked = supervisor.track(GRACE_MS);
  const reap = async () => {
    if (await tracked.tree.terminate(GRACE_MS)) tracked.release();
  };
  try {
    const browser = await chromium.launch({
      executablePath: program,
      env: { ...baseEnvironment(), XDG_CONFIG_HOME: folder, XDG_CACHE_HOME: folder, ...tracked.env },
      // Chromium refuses to sandbox itself as root.
      chromiumSandbox: process.getuid?.() !== 0,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    // Chromium's process title overwrites its environment, and so the mark. Ask it for its pid instead.
    const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
    for (const { type, id } of processInfo) if (type === 'browser') tracked.tree.adopt(id);
    tracked.save();
    return {
      browser,
      get alive() {
        return browser.isConnected();
      },
      async stop() {
        await settlesWithin(browser.close(), GRACE_MS);
        await reap();
      },
    };
  } catch (error) {
    await reap();
    throw error;
  }
}
