import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { billOf } from '../../support/billing.ts';
import { claudeEnv } from '../../support/claude.ts';
import { newMachine, newPlane, SETUP_TOKEN } from '../../support/fixtures.ts';
import { loopbackGitHub } from '../../support/github.ts';
import { ROOT, until } from '../../support/machine.ts';
import { startMock } from '../../support/mock-model.js';
import { commandsOf, Terminal } from '../../support/reader.ts';
import { git } from '../../support/workflows.ts';

// Follows the README and each guide as a reader would, with the real Claude Code on a scripted model.

/** What cannot run here as it is written, and what covers it instead. Every other command is run. */
const COVERED_ELSEWHERE = {
  'npm test': 'It is this suite, which .ci/run starts.',
  'npm start': 'scripts/check-install.js covers its install and build. Its last step is run here.',
};

/** The words that a reader replaces, each with the way to find it in what was printed earlier. */
const PLACEHOLDERS = {
  TASK: /^Task +(\d+):/gm,
  REQUEST: /approval \S*approve\S* ([0-9a-f]{8})/g,
  CODE: /company-agents join (\S+)/g,
};

/** Each run of the engineer adds a line to app.js, and the reviewer approves. */
const model = await startMock({
  steps(_, { tools, messages }) {
    const said = JSON.stringify(messages.findLast(({ role }) => role === 'assistant') ?? '');
    if (tools.some(({ name }) => name.endsWith('submit_review')))
      return said.includes('submit_review')
        ? undefined
        : { company: 'submit_review', args: { verdict: 'approve' } };
    if (said.includes('mark_complete')) return undefined;
    return said.includes('app.js')
      ? { company: 'mark_complete', args: { summary: 'Mended it.' } }
      : { shell: 'echo // mended >> app.js' };
  },
});
afterAll(() => model.close());
const github = await loopbackGitHub();

/** A person's machine, which has Claude Code and can reach the scripted GitHub. */
function newLaptop(env = {}) {
  const { config, ...options } = github.machineOptions({
    ...claudeEnv(model),
    npm_config_update_notifier: 'false',
    ...env,
  });
  config.github.hosts[github.host].secret = 'GH_TOKEN';
  return newMachine({ config, ...options });
}

/** The reader's own repository, which is on GitHub and checked out as `~/src/app`. */
function newApp(laptop) {
  const app = github.newRepository();
  app.push('main', { 'package.json': JSON.stringify({ scripts: { test: 'node app.js' } }), 'app.js': '' });
  const checkout = join(laptop.dir, 'src/app');
  mkdirSync(checkout, { recursive: true });
  git(checkout, 'clone', app.url, '.');
  git(checkout, 'remote', 'set-url', 'origin', app.address);
  laptop.cwd = checkout;
  return app;
}

/** What `npm start` does once it has built. */
async function start(laptop) {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  await laptop.up(...scripts.start.split('company-agents.js up ')[1].split(' '));
  await until(() => /Status +done/.test(laptop.output));
  laptop.companyId = (await laptop.get('/api/companies'))[0].id;
}

/** Where the README leaves a reader, before it has them run `init`. */
async function afterReadme(env) {
  const laptop = newLaptop(env);
  const app = newApp(laptop);
  await start(laptop);
  return { laptop, app };
}

async function terminalOn(machine) {
  const terminal = new Terminal(machine);
  await terminal.run(commandsOf('README.md').find((command) => command.startsWith('alias ')));
  return terminal;
}

/**
 * Runs a page's commands in order, and gives all that they printed. `values` are for placeholders that nothing printed.
 * `notes` are by a part of the command that they are about: `before` is what the page's prose has the reader do first,
 * `on` another machine, `add` flags in place of a prompt, `input` what is pasted, and `code` an exit code other than 0.
 */
async function follow(page, laptop, { values = {}, notes = {} } = {}) {
  const terminals = new Map();
  const unused = new Set(Object.keys(notes));
  let printed = '';
  for (const written of commandsOf(page)) {
    const key = Object.keys(notes).find((part) => written.includes(part));
    const { before, on = laptop, add = '', input, code = 0 } = notes[key] ?? {};
    unused.delete(key);
    await before?.();
    if (written in COVERED_ELSEWHERE) continue;

    const fill = (word) =>
      values[word] ?? (word in PLACEHOLDERS ? [...printed.matchAll(PLACEHOLDERS[word])].at(-1)[1] : word);
    const command = `${written} ${add}`.trim().replace(/(?<= )([A-Z]+|https:\S+)(?= |$)/g, fill);
    // The runner keeps its terminal, and gets a free port.
    const [, flags] = command.match(/^company-agents up\b(.*)/) ?? [];
    if (flags !== undefined) {
      await on.up(...flags.split(' ').filter(Boolean));
      continue;
    }
    if (!terminals.has(on)) terminals.set(on, page === 'README.md' ? new Terminal(on) : await terminalOn(on));
    const result = await terminals.get(on).run(command, input);
    printed += result.output;
    expect(result.code, `${command}\n${result.output}`).toBe(code);
  }
  expect([...unused]).toEqual([]);
  return printed;
}

const mended = (times) => Array(times).fill('// mended').join('\n');

test('every guide is followed here', () => {
  const guides = readdirSync(join(ROOT, 'docs/guides')).map((name) => `docs/guides/${name}`);
  const source = readFileSync(import.meta.filename, 'utf8');
  expect(guides.filter((page) => !source.includes(`follow('${page}'`))).toEqual([]);
});

test('the README ends with a checked and reviewed change on a branch', async () => {
  const laptop = newLaptop();
  newApp(laptop);
  const printed = await follow('README.md', laptop, {
    notes: { 'npm start': { before: () => start(laptop) } },
  });
  expect(printed).toMatch(/Check +npm test.*Status +done.*\+\/\/ mended\n$/s);
  const { work } = await laptop.get('/tasks/3');
  expect(git(laptop.cwd, 'show', `${work.branch}:app.js`)).toBe(mended(1));
  expect(git(laptop.cwd, 'status', '--short', '--branch')).toBe('## main...origin/main');
});

test('a first change is corrected and merged by hand, and a second merges itself', async () => {
  const { laptop, app } = await afterReadme();
  const printed = await follow('docs/guides/first-change.md', laptop);
  expect(printed).toMatch(
    /goes back to its agent.*Please add a test.*The check passed.*Approved.*Merged as/s,
  );
  expect(app.files('main')['app.js']).toBe(mended(3));
  expect(git(laptop.cwd, 'rev-parse', 'HEAD')).toBe(app.git('rev-parse', 'main'));
});

test('an issue becomes a pull request that answers its review, and a label brings the next', async () => {
  const { laptop, app } = await afterReadme();
  const [first, second] = [app.openIssue('Leap years are refused'), app.openIssue('Years need four digits')];
  const review = async () => {
    app.comment(app.pulls[0], 'maintainer', 'What about 1900?');
    await until(async () => (await laptop.get('/tasks/3')).status !== 'done');
  };
  const label = async () => {
    app.label(second, 'agent', 'maintainer');
    await until(() => app.list('comments', second.number).length);
  };
  const printed = await follow('docs/guides/github.md', laptop, {
    values: { 'https://github.com/acme/app/issues/12': first.html_url },
    notes: {
      'secret set': { input: github.newToken() },
      'task show': { before: review },
      '--watch-label': { before: () => app.merge(app.pulls[0]) },
      'task list': { before: label },
    },
  });
  expect(printed).toMatch(/uses it for pull requests.*Lead +engineer/s);
  expect(printed).toContain(app.pulls[0].html_url);
  expect(printed).toContain(second.title);
  expect(app.files('main')['app.js']).toBe(mended(2));
  expect(app.pulls[1]).toMatchObject({
    state: 'open',
    body: expect.stringContaining(`Closes ${second.html_url}`),
  });
  await expect.poll(() => app.list('comments', first.number)[0].body).toContain('which is merged');
});

test("a company moves to a shared control plane, and a colleague's machine does a task", async () => {
  // Wrangler only checks the bundle, and `serve` stands in for what it would have uploaded.
  const offline = { WRANGLER_HIDE_BANNER: 'true', WRANGLER_SEND_METRICS: 'false' };
  const [{ laptop, app }, plane] = await Promise.all([
    afterReadme({ ...offline, GH_TOKEN: github.newToken() }),
    newPlane(),
  ]);
  await laptop.json('init', '--land', 'pr');
  const bob = newLaptop();
  const printed = await follow('docs/guides/team.md', laptop, {
    values: { URL: plane.url, TOKEN: SETUP_TOKEN },
    notes: {
      deploy: { add: '--dry-run' },
      share: { before: () => laptop.stop('SIGINT') },
      'recovery-kit': { add: '--passphrase-file -', input: 'a long enough passphrase' },
      join: { on: bob },
      'up --name': { on: bob },
      trust: { on: bob, add: '--yes' },
      'secret set': { on: bob, input: github.newToken('maintainer') },
    },
  });
  expect(printed).toMatch(/Joined Acme.*bobs-laptop.*Status +done/s);
  expect(app.files(app.pulls[0].head.ref)['app.js']).toBe(mended(1));
  const [{ runnerId }] = await laptop.runsOf(await laptop.get('/tasks/3'));
  expect(runnerId).not.toBe((await laptop.runsOf(await laptop.get('/tasks/1')))[0].runnerId);
  expect(await laptop.get('/members')).toMatchObject([{ role: 'owner' }]);
  expect(existsSync(join(laptop.dir, 'recovery-kit.json'))).toBe(true);
});

test('a budget stops a task, a top-up finishes it, and the report has what the provider billed', async () => {
  const { laptop } = await afterReadme({ ANTHROPIC_API_KEY: undefined });
  await laptop.json('init');
  model.calls.length = 0;
  const printed = await follow('docs/guides/spending.md', laptop, {
    notes: {
      'secret set': { input: claudeEnv(model).ANTHROPIC_API_KEY },
      '--budget': { code: 1 },
      inbox: { before: () => expect(billOf(model)).toBeLessThanOrEqual(0.01) },
    },
  });
  expect(printed).toMatch(
    /claude-code.*metered.*\$200.*Status +blocked.*call\. A further share is held for its review.*Status +done/s,
  );
  expect(await laptop.get('/tasks/3')).toMatchObject({ budgetUsd: 2.01, totalCostUsd: billOf(model) });
  expect(readFileSync(join(laptop.dir, 'costs.csv'), 'utf8')).toContain(String(billOf(model)));
});
