import { join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { truncate } from '@company-agents/shared/text';
import type { BrowserContext } from 'playwright-core';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import type { Settings } from '../../config/services.ts';
import { type Chromium, findChromium, startChromium } from '../../host/chromium.ts';
import { defineTool } from '../../run/tool.ts';
import { ToolContent } from '../../run/tool-content.ts';
import { writeInside } from '../../workspace/files.ts';
import type { ServiceAccess } from './access.ts';
import { RunService } from './service.ts';
import { answerFromWorkspace, WORKSPACE_ORIGIN } from './workspace-site.ts';

const SHOT_MS = 60_000;
const QUIET_MS = 3000;
const MOST_PROBLEMS = 20;
/** Model APIs refuse a taller image, or one over 5 MB in base64. */
const TALLEST = 8000;
const SHOWN_BYTES = 3 * 1024 * 1024;

const input = z.strictObject({
  target: z.string().min(1).max(4000).describe('A file in your workspace, or a URL on localhost'),
  width: z.int().min(200).max(3840).default(1280),
  height: z.int().min(200).max(2160).default(800),
  fullPage: z.boolean().default(false),
  path: z.string().min(1).max(500).optional().describe('Where to save the PNG, to keep it with your work'),
});

export function equipPreview(access: ServiceAccess, settings: Settings['preview']): void {
  const { run, supervisor } = access;
  const program = findChromium(settings.chromium);
  const service = new RunService<Chromium>(access, 'preview', settings);
  let turn: Promise<unknown> = Promise.resolve();

  async function screenshot(args: z.output<typeof input>): Promise<ToolContent> {
    const url = urlOf(args.target);
    run.checkLease();
    const { browser } = await service.keeper.get(program, (place) =>
      startChromium(program, supervisor, place.folder),
    );
    // A context for each shot, so that runs which share the browser share no cookies or storage.
    const context = await browser.newContext({
      viewport: { width: args.width, height: args.height },
      acceptDownloads: false,
      serviceWorkers: 'block',
    });
    // Closing the context aborts any call that is stuck on an unresponsive page.
    const close = () => context.close().catch(() => {});
    const timer = setTimeout(close, SHOT_MS);
    service.signal.addEventListener('abort', close);
    try {
      const { png, ...seen } = await capture(context, run.workspace.path, url, args);
      const path = args.path ?? join(run.workspace.ownFolders.scratch, 'screenshots', `${Date.now()}.png`);
      run.checkLease();
      writeInside(run.workspace.path, path, png);
      const about = { path, ...seen };
      const image = { type: 'image', mimeType: 'image/png', data: png.toString('base64') } as const;
      return new ToolContent(
        [{ type: 'text', text: JSON.stringify(about) }, ...(png.length <= SHOWN_BYTES ? [image] : [])],
        about,
      );
    } catch (error) {
      throw new UserError(`Could not show ${args.target}: ${messageOf(error).split('\n')[0]}`);
    } finally {
      clearTimeout(timer);
      service.signal.removeEventListener('abort', close);
      await close();
    }
  }

  service.offer(
    defineTool({
      name: 'preview_screenshot',
      description: 'Render a page of yours in a browser, and get a screenshot and the errors in its console.',
      priced: settings.usdPerMinute > 0,
      input,
      run(_, args) {
        // One at a time, since each is a renderer process.
        const shot = turn.then(() => screenshot(args));
        turn = shot.catch(() => {});
        return shot;
      },
    }),
  );

  function urlOf(target: string): string {
    if (!/^[a-z]+:\/\//i.test(target)) {
      const file = target.startsWith(run.workspace.path) ? target.slice(run.workspace.path.length) : target;
      return `${WORKSPACE_ORIGIN}/${file.replace(/^\/+/, '')}`;
    }
    const url = URL.parse(target);
    if (url && /^https?:$/.test(url.protocol) && ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname))
      return url.href;
    throw new UserError('The preview shows a file in your workspace, or an http URL on localhost.');
  }
}

async function capture(
  context: BrowserContext,
  workspace: string,
  url: string,
  { width, fullPage }: z.output<typeof input>,
) {
  await context.route(`${WORKSPACE_ORIGIN}/**`, async (route) => {
    await route.fulfill(await answerFromWorkspace(workspace, route.request().url())).catch(() => {});
  });
  const page = await context.newPage();
  const problems: string[] = [];
  const note = (text: string) => problems.length < MOST_PROBLEMS && problems.push(truncate(text, 500));
  page.on('pageerror', (error) => note(error.message));
  page.on('console', (message) => message.type() === 'error' && note(message.text()));
  const status = (await page.goto(url, { timeout: 0 }))?.status() ?? null;
  if (status === 404 && url.startsWith(WORKSPACE_ORIGIN))
    throw new Error('there is no such file in the workspace.');
  // A page that polls never goes idle, so it is captured as it is.
  await page.waitForLoadState('networkidle', { timeout: QUIET_MS }).catch(() => {});
  const png = await page.screenshot({ fullPage, clip: { x: 0, y: 0, width, height: TALLEST }, timeout: 0 });
  return { png, status, title: truncate(await page.title(), 500), problems };
}
