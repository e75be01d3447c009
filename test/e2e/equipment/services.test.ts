import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, test } from 'vitest';
import { LIMITS } from '../../../shared/src/limits.ts';
import { sharedMachine } from '../../support/fixtures.ts';
import { loopbackServer } from '../../support/loopback.ts';
import { scriptAdapter, until } from '../../support/machine.ts';
import { descendantsOf, isAlive } from '../../support/processes.ts';

const ARTICLE = `<!doctype html><html><head><title>On quokkas</title><script>track()</script></head><body>
  <nav><a href="/about#team">About us</a></nav>
  <article><h2>Diet</h2><p>${'A quokka eats leaves, stems and bark, mostly at night. '.repeat(12)}</p>
  <ul><li>Leaves</li><li>Bark</li></ul></article></body></html>`;
const [IMAGE_ID, STRAY_ID, HUGE_ID] = Array.from({ length: 3 }, () => crypto.randomUUID());

const offLimits = await loopbackServer((_, response) => response.end('internal'));
const site = await loopbackServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, site.url);
  const send = (type, body, headers) =>
    response.writeHead(200, { 'content-type': type, ...headers }).end(body);
  const image = (id, url) => ({
    id,
    url,
    title: 'Bark',
    creator: 'A photographer',
    license: 'by',
    license_version: '4.0',
    foreign_landing_url: `${site.url}/bark`,
    attribution: '"Bark" by A photographer is licensed under CC BY 4.0.',
  });
  const photo = image(IMAGE_ID, `${site.url}/bark.png`);
  const answers = {
    '/robots.txt': () => send('text/plain', 'User-agent: *\nDisallow: /drafts/\n'),
    '/article': () => send('text/html', gzipSync(ARTICLE), { 'content-encoding': 'gzip' }),
    '/latin': () => send('text/html; charset=iso-8859-1', Buffer.from('<p>café</p>', 'latin1')),
    '/huge': () => send('text/plain', gzipSync(Buffer.alloc(6e6)), { 'content-encoding': 'gzip' }),
    '/go': () => response.writeHead(302, { location: searchParams.get('to') }).end(),
    '/v1/images/': () => send('application/json', JSON.stringify({ result_count: 1, results: [photo] })),
    [`/v1/images/${IMAGE_ID}/`]: () => send('application/json', JSON.stringify(photo)),
    [`/v1/images/${STRAY_ID}/`]: () =>
      send('application/json', JSON.stringify(image(STRAY_ID, offLimits.url))),
    [`/v1/images/${HUGE_ID}/`]: () =>
      send('application/json', JSON.stringify(image(HUGE_ID, `${site.url}/huge.png`))),
    '/huge.png': () => send('image/png', Buffer.alloc(LIMITS.imageBytes + 1)),
    '/bark.png': () => send('image/png', Buffer.alloc(100_000, 1)),
  };
  (answers[pathname] ?? (() => response.writeHead(404).end()))();
});

const machine = sharedMachine({
  config: {
    adapters: { script: scriptAdapter({ sandbox: true }) },
    services: {
      processes: { usdPerMinute: 0.6 },
      preview: {},
      crawler: { allowPrivate: [site.host] },
      images: { allowPrivate: [site.host], apiUrl: `${site.url}/v1`, usdPerGb: 10 },
    },
  },
});
beforeEach(() => machine.createCompany());

const PRELUDE = `const use = async (tool, args) => { const { value, error } = await call(tool, args); return value ?? error; };
  const logsWhen = async (name, ready) => { for (;; await sleep(100)) {
    const logs = await use('process_logs', { name });
    if (ready(logs)) return logs;
    await call('report_progress', { summary: 'Waiting' });
  } };`;

async function runWith(services, script, fields = {}) {
  const agent = await machine.hire({ name: crypto.randomUUID(), policy: { services }, ...fields });
  const task = await machine.run(PRELUDE + script, { assigneeAgentId: agent.id, keep: true });
  expect(task.status, task.error).toBe('done');
  return { ...task, workspace: join(machine.instance, 'runs', task.lastRunId) };
}

const running = (name) =>
  descendantsOf(machine.process.pid).filter((each) => each.name === name && isAlive(each.pid));

test('background processes are confined, logged, restarted, paid for and gone at the end', async () => {
  const task = await runWith(
    ['processes'],
    `await use('process_start', { name: 'flaky', restart: true, command: 'test -e once || { touch once; exit 1; }; echo up; sleep 1000' });
    await use('process_start', { name: 'reader', command: 'cat ${machine.instance}/gateway.json' });
    return {
      flaky: await logsWhen('flaky', ({ output }) => output.includes('up')),
      reader: await logsWhen('reader', ({ state }) => state === 'exited'),
      twice: await use('process_start', { name: 'flaky', command: 'true' }),
      restarted: await use('process_restart', { name: 'flaky' }),
    };`,
  );
  expect(task.output).toMatchObject({
    flaky: { state: 'running', restarts: 1 },
    reader: { exitCode: 1, output: expect.stringContaining('No such file') },
    twice: expect.stringContaining('running already'),
    restarted: { state: 'running', restarts: 0 },
  });
  expect(running('sleep')).toEqual([]);
  expect(task.costUsd).toBeGreaterThan(0);
  expect((await machine.get('/cost-events'))[0]).toMatchObject({ kind: 'service' });
  const log = join(machine.home, 'runtime-services', task.lastRunId, 'processes/log.jsonl');
  expect(readFileSync(log, 'utf8')).toContain('flaky: up');
});

test('a command that the policy holds is held in the background too', async () => {
  const policy = { services: ['processes'], approvals: ['push-to-main'], approvalTimeoutSec: 1 };
  const { output } = await runWith(
    [],
    `return use('process_start', { name: 'p', command: 'git push origin main' });`,
    { policy },
  );
  expect(output).toMatch(/^permission_denied.*push-to-main/);
});

test('the crawler returns readable text, and keeps to robots.txt and off private addresses', async () => {
  const urls = {
    article: `${site.url}/go?to=/article`,
    latin: `${site.url}/latin`,
    draft: `${site.url}/drafts/one`,
    redirectedToDraft: `${site.url}/go?to=/drafts/two`,
    literal: offLimits.url,
    byName: `http://localhost:${offLimits.port}/`,
    redirected: `${site.url}/go?to=${offLimits.url}`,
    huge: `${site.url}/huge`,
    picture: `${site.url}/bark.png`,
  };
  const { output } = await runWith(
    ['crawler'],
    `const pages = {};
    for (const [name, url] of Object.entries(${JSON.stringify(urls)})) pages[name] = await use('crawl_page', { url });
    return pages;`,
  );
  const [robots, isPrivate] = [
    expect.stringContaining('robots.txt'),
    expect.stringContaining('private address'),
  ];
  expect(output).toMatchObject({
    article: {
      url: `${site.url}/article`,
      title: 'On quokkas',
      text: expect.stringMatching(/^## Diet\n\nA quokka eats.*night\.\n\n- Leaves\n- Bark$/),
      links: [{ url: `${site.url}/about`, text: 'About us' }],
    },
    latin: { text: 'café' },
    draft: robots,
    redirectedToDraft: robots,
    literal: isPrivate,
    byName: isPrivate,
    redirected: isPrivate,
    huge: expect.stringContaining('over the limit'),
    picture: expect.stringContaining('not text'),
  });
  expect(site.requests.filter((path) => /^\/(drafts|robots)/.test(path))).toEqual(['/robots.txt']);
  expect(offLimits.requests).toEqual([]);
});

test('an image is saved with its attribution, and paid for by the byte', async () => {
  const { output, costUsd, workspace } = await runWith(
    ['images'],
    `const { results } = await use('image_search', { query: 'tree bark' });
    return {
      saved: await use('image_save', { id: results[0].id }),
      outside: await use('image_save', { id: results[0].id, path: '../out.png' }),
      stray: await use('image_save', { id: '${STRAY_ID}' }),
    };`,
  );
  expect(site.requests).toContain(
    '/v1/images/?q=tree+bark&page_size=5&license_type=commercial%2Cmodification&format=json',
  );
  expect(readFileSync(join(workspace, output.saved.path))).toHaveLength(100_000);
  expect(JSON.parse(readFileSync(join(workspace, output.saved.creditPath), 'utf8'))).toMatchObject({
    attribution: '"Bark" by A photographer is licensed under CC BY 4.0.',
    sourceUrl: `${site.url}/bark`,
  });
  expect(output.outside).toContain('leads out of the workspace');
  expect(output.stray).toContain('private address');
  expect(offLimits.requests).toEqual([]);
  // Two images of 100 kB at $10 a GB, and about a kilobyte of JSON.
  expect(costUsd).toBeCloseTo(0.002, 4);

  const poor = await runWith(['images'], `return use('image_save', { id: '${IMAGE_ID}' });`, {
    taskBudgetUsd: 0.1,
  });
  expect(poor.output).toMatch(/^budget_exceeded/);
});

test('a run has only so many background processes at once, and no image past its size', async () => {
  const { output, workspace } = await runWith(
    ['processes', 'images'],
    `const start = (name) => use('process_start', { name, command: 'sleep 600' });
    const started = [];
    for (let n = 0; n <= ${LIMITS.backgroundProcesses}; n++) started.push(await start('p' + n));
    await use('process_stop', { name: 'p0' });
    return { started, afterStop: await start('later'), image: await use('image_save', { id: '${HUGE_ID}' }) };`,
    { taskBudgetUsd: 50 },
  );
  expect(output.started.pop()).toContain(`At most ${LIMITS.backgroundProcesses} may run at once`);
  expect([...output.started, output.afterStop].map(({ state }) => state)).toEqual(
    Array(LIMITS.backgroundProcesses + 1).fill('running'),
  );
  expect(output.image).toContain(`over the limit of ${LIMITS.imageBytes} bytes`);
  expect(existsSync(join(workspace, 'images'))).toBe(false);
});

// Last, because it stops the machine.
test('the preview shows workspace files and local servers, and its browser ends with the machine', async () => {
  const { output, workspace } = await runWith(
    ['preview'],
    `sh('echo "<title>Mine</title><h1>Hello</h1><script>missing()</script>" > index.html');
    sh('ln -s ${machine.instance}/config.json link.txt');
    const file = await use('preview_screenshot', { target: 'index.html', width: 400, height: 300, path: 'shot.png' });
    return {
      file: file.structuredContent ?? file,
      kinds: file.content?.map(({ type }) => type),
      served: (await use('preview_screenshot', { target: '${site.url}/article', fullPage: true })).structuredContent,
      link: await use('preview_screenshot', { target: 'link.txt' }),
      fileUrl: await use('preview_screenshot', { target: 'file://' + process.cwd() + '/index.html' }),
    };`,
  );
  expect(output).toMatchObject({
    file: { title: 'Mine', problems: ['missing is not defined'] },
    kinds: ['text', 'image'],
    served: { status: 200, title: 'On quokkas' },
    link: expect.stringContaining('no such file'),
    fileUrl: expect.stringContaining('a file in your workspace'),
  });
  const png = readFileSync(join(workspace, 'shot.png'));
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    'PNG',
    400,
    300,
  ]);
  expect(existsSync(join(machine.home, 'runtime-services/shared/preview/log.jsonl'))).toBe(true);

  const browser = running('chromium');
  expect(browser).not.toEqual([]);
  await machine.stop('SIGKILL');
  await until(() => !browser.some(({ pid }) => isAlive(pid)));
});
