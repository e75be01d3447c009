// Installs the package as a stranger would: from `npm pack`'s tarball and from a git URL, on Node 20 and
// Node 24, in an empty folder outside the checkout. The git URL has only what is committed.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

const ROOT = join(import.meta.dirname, '..');
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'company agents ')));
// pnpm passes its own settings on, and npm warns of each.
for (const name of Object.keys(process.env))
  if (/^npm_config_(reporter|verify_deps|npm_globalconfig|_jsr)/.test(name)) delete process.env[name];
const output = (command, args, options) =>
  execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], ...options }).trim();

const ADAPTER = `
import { type Event, ProcessAdapter, type RunContext } from 'company-agents/sdk';
import { AdapterTestHarness } from 'company-agents/sdk/testing';

class Mine extends ProcessAdapter {
  readonly name = 'mine';
  launch(ctx: RunContext) {
    return this.spawn({ bin: 'mine', args: [ctx.taskId] });
  }
  onOutput(line: string): Event {
    return { type: 'complete', output: line };
  }
}
console.log((await new AdapterTestHarness(new Mine()).runFakeTask({ scriptedOutput: ['done'] })).status);
`;

/** An environment with only this Node, npm and the system's tools, and a home of its own. */
function environmentFor(node, folder) {
  const bin = join(folder, 'bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(node, join(bin, 'node'));
  for (const tool of ['npm', 'npx']) symlinkSync(output('sh', ['-c', `command -v ${tool}`]), join(bin, tool));
  const network = Object.entries(process.env).filter(([name]) =>
    /^(NODE_EXTRA_CA_CERTS|(HTTPS?|NO)_PROXY)$/i.test(name),
  );
  return {
    ...Object.fromEntries(network),
    PATH: `${bin}:/usr/bin:/bin`,
    HOME: folder,
    COMPANY_AGENTS_KEY_STORE: 'file',
    npm_config_cache: output('npm', ['config', 'get', 'cache']),
    npm_config_registry: output('npm', ['config', 'get', 'registry']),
  };
}

async function checkExample({ cwd, env }) {
  const up = spawn('node_modules/.bin/company-agents', ['up', '--example', '--port', '0'], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(up, 'exit');
  try {
    let printed = '';
    for await (const chunk of up.stdout.iterator({ destroyOnReturn: false })) {
      printed += chunk;
      if (/Status +\w+/.test(printed)) break;
    }
    assert.match(printed, /Status +done/);
    assert.match(await (await fetch(printed.match(/up at (http:[\w/.:]+)/)[1])).text(), /<script/);
  } finally {
    up.kill();
    await exited;
  }
}

function checkDeploy({ cwd, env }) {
  const quiet = { ...env, WRANGLER_HIDE_BANNER: 'true', WRANGLER_SEND_METRICS: 'false' };
  const printed = output('node_modules/.bin/company-agents', ['deploy', '--dry-run'], { cwd, env: quiet });
  assert.match(printed, /fit to deploy/);
}

function checkSdk(place) {
  writeFileSync(join(place.cwd, 'adapter.mts'), ADAPTER);
  const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  output(
    join(ROOT, 'node_modules/.bin/tsc'),
    ['--strict', '--module', 'nodenext', '--target', 'es2022', ...types, 'adapter.mts'],
    { cwd: place.cwd },
  );
  assert.equal(output('node', ['adapter.mjs'], place), 'complete');
}

try {
  const nodes = {
    20: output('npx', ['--yes', 'node@20', '-p', 'process.execPath'], { cwd: scratch }),
    24: process.execPath,
  };
  const tarball = join(
    scratch,
    output('npm', ['pack', '--silent', '--pack-destination', scratch], { cwd: ROOT }).split('\n').at(-1),
  );
  for (const [source, spec] of Object.entries({ tarball, git: `git+${pathToFileURL(ROOT)}` })) {
    for (const [major, node] of Object.entries(nodes)) {
      const cwd = join(scratch, `${source} on ${major}`, 'project');
      const place = { cwd, env: environmentFor(node, dirname(cwd)) };
      mkdirSync(cwd);
      writeFileSync(join(cwd, 'package.json'), '{}');
      output('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', spec], place);
      await checkExample(place);
      checkSdk(place);
      checkDeploy(place);
      console.log(`ok: from the ${source}, on Node ${major}`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
