// How soon each page of the dashboard is usable in a large company, and how much script it loads first.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { drawn, launchChromium, openDashboard } from '../support/browser.ts';
import { TestMachine, until } from '../support/machine.ts';
import { TestRepository } from '../support/repositories.ts';
import { medianOf, postTo, row, throughput } from './measure.ts';

const [AGENTS, TASKS, RUNS, SAMPLES, AT_ONCE] = [167, 10_000, 30, 3, 16];
const DIFF_LINES = 5000;
const REPORTS_EACH = 12;
const INSTRUCTIONS = 'Keep each change small, and say how you tested it.\n'.repeat(80);
const DESCRIPTION = 'What is wrong, how to see it, and what would count as mended. '.repeat(8);

/** A time is the median of loads with an empty cache. */
export async function dashboardRows() {
  const browser = await launchChromium();
  const machine = new TestMachine();
  try {
    await machine.up();
    const paths = await fillCompany(machine);
    return await measure(await openDashboard(browser, machine), paths);
  } finally {
    await browser.close();
    await machine.dispose();
  }
}

async function fillCompany(machine) {
  await machine.createCompany({ budgetUsd: 1000 });
  const agents = [];
  for (let index = 0; index < AGENTS; index++) {
    const reportsTo = agents[Math.floor((index - 1) / REPORTS_EACH)]?.id ?? null;
    agents.push(await machine.hire({ name: `Agent ${index}`, reportsTo, instructions: INSTRUCTIONS }));
  }
  // A few tasks really run. The rest are an unassigned backlog.
  const script = `say({ type: 'progress', summary: 'Working', cost: { usd: 0.1 } }); return 'Done';`;
  const ran = await Promise.all(
    agents.slice(0, RUNS).map(({ id }) => machine.run(script, { assigneeAgentId: id })),
  );
  const [oneFile, manyFiles] = [await inReview(machine, 1), await inReview(machine, 100)];
  let made = RUNS;
  await throughput(TASKS - RUNS, AT_ONCE, () =>
    postTo(machine, '/tasks', { title: `Backlog item ${++made}`, description: DESCRIPTION }),
  );
  const source = 'name: Review\nsteps:\n  - { id: review, gate: Is it good? }';
  const workflow = await machine.api('POST', '/workflows/apply', { source });
  const workflowRun = await machine.api('POST', `/workflows/${workflow.id}/runs`, {});
  const routine = await machine.api('POST', '/routines', { title: 'Tidy up', assigneeAgentId: agents[0].id });
  const skill = await machine.api('POST', '/skills', {
    files: { 'SKILL.md': `---\nname: review\ndescription: How to review.\n---\n${INSTRUCTIONS}` },
  });
  const sections = [
    'projects',
    'runs',
    'workflows',
    'costs',
    'memory',
    'skills',
    'templates',
    'machines',
    'members',
    'audit',
    'settings',
  ];
  return {
    home: '/',
    'task board': '/tasks',
    'task list': '/tasks?view=list',
    'task list, most urgent first': '/tasks?view=list&status=open&sort=priority',
    'review of 5,000 lines in one file': `/tasks/${oneFile}`,
    'review of 5,000 lines in 100 files': `/tasks/${manyFiles}`,
    task: `/tasks/${ran[0].id}`,
    run: `/runs/${ran[0].lastRunId}`,
    'org chart': '/agents',
    'agent list': '/agents?view=list',
    agent: `/agents/${agents[0].id}`,
    workflow: `/workflows/${workflow.id}`,
    'workflow run': `/workflows/runs/${workflowRun.id}`,
    routine: `/workflows/routines/${routine.id}`,
    skill: `/skills/${skill.id}`,
    ...Object.fromEntries(sections.map((name) => [name, `/${name}`])),
  };
}

async function inReview(machine, files) {
  const line = (_, index) => `export const value${index} = compute('a name', ${index}); // and a comment\n`;
  const text = Array.from({ length: DIFF_LINES / files }, line).join('');
  const script = `for (let index = 0; index < ${files}; index++)
    require('fs').writeFileSync(index + '.js', require('fs').readFileSync('${join(machine.dir, `${files}.js`)}')); return 'Done';`;
  writeFileSync(join(machine.dir, `${files}.js`), text);
  const work = { repository: new TestRepository(machine).url, reviewer: 'person' };
  const { id } = await machine.assign(script, { work });
  await until(async () => (await machine.get(`/tasks/${id}`)).stage === 'in_review');
  return id;
}

async function measure(page, paths) {
  const devtools = await page.context().newCDPSession(page);
  const rows = [];
  for (const [name, path] of Object.entries(paths)) {
    const median = await medianOf(SAMPLES, async () => {
      await devtools.send('Network.clearBrowserCache');
      await page.goto(page.urlOf(path), { waitUntil: 'commit' });
      const ms = await drawn(page);
      if (await page.getByRole('alert').count()) throw new Error(`${path} shows an error.`);
      return ms;
    });
    rows.push(row(`Dashboard: ${name} usable`, `${median.toFixed(0)} ms`, '1 s', median <= 1000));
  }
  const script = await measureScript(page);
  return [...rows, await measureUnfolding(page, paths), ...(await measureSearch(page)), script];
}

async function measureUnfolding(page, paths) {
  const median = await medianOf(SAMPLES, async () => {
    await page.goto(page.urlOf(paths['review of 5,000 lines in one file']));
    return page.locator('.diff-file summary').evaluate(async (summary) => {
      const started = performance.now();
      summary.click();
      while (!document.querySelector('.token-keyword')) await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return performance.now() - started;
    });
  });
  return row(
    'Dashboard: a file of 5,000 lines unfolded and coloured',
    `${median.toFixed(0)} ms`,
    '1 s',
    median <= 1000,
  );
}

async function measureSearch(page) {
  await page.visit('/tasks');
  const started = performance.now();
  const rows = [];
  await page.getByRole('searchbox').fill('backlog item');
  for (const [name, text] of [
    ['first results', /^[1-9][\d,]* found/],
    ['all tasks read', 'found in all'],
  ]) {
    await page.see(text);
    rows.push(row(`Dashboard: first search, ${name}`, `${(performance.now() - started).toFixed(0)} ms`));
  }
  return rows;
}

async function measureScript(page) {
  const urls = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  let bytes = 0;
  for (const url of urls.filter((each) => each.endsWith('.js')))
    bytes += gzipSync(await (await fetch(url)).bytes()).length;
  return row(
    'Dashboard: first-load JavaScript, gzipped',
    `${(bytes / 1000).toFixed(0)} KB`,
    '200 KB',
    bytes < 200_000,
  );
}
