// Hands a command over to the pinned Node, where the one that started it is too old.
const { spawn, spawnSync } = require('node:child_process');
const { existsSync, readFileSync, writeFileSync } = require('node:fs');

const { join } = require('node:path');
const { cacheFolder } = require('./cache.js');

const OLDEST_NODE = [24, 5];
const ROOT = join(__dirname, '..');
const WINDOWS = process.platform === 'win32';
const LAUNCHED = 'COMPANY_AGENTS_LAUNCHED';

function isRecentNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  return major > OLDEST_NODE[0] || (major === OLDEST_NODE[0] && minor >= OLDEST_NODE[1]);
}

/** Runs this same command on the pinned Node, and stands in for it: signals go down, its exit comes up. */
function relaunch() {
  const child = spawn(pinnedNode(), process.argv.slice(1), {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, [LAUNCHED]: '1' },
  });
  // On Windows the console has told the child already, and any signal sent from here would kill it outright.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => WINDOWS || child.kill(signal));
  child.on('error', (error) => fail(error.message));
  child.on('exit', (code, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    else process.exit(code);
  });
}

/** A launcher that is killed outright takes this process with it, just as if they had been one. */
function followLauncher() {
  if (!isRecentNode())
    fail(`${process.execPath} is too old. Install Node ${OLDEST_NODE.join('.')} or later.`);
  delete process.env[LAUNCHED];
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
}

/** A checkout has it installed. An installed package fetches it from npm once, and remembers where it is. */
function pinnedNode() {
  const installed = join(ROOT, 'node_modules', 'node', 'bin', WINDOWS ? 'node.exe' : 'node');
  if (existsSync(installed)) return installed;

  const version = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).devDependencies.node;
  const memo = join(cacheFolder('node'), version);
  const remembered = existsSync(memo) && readFileSync(memo, 'utf8');
  if (remembered && existsSync(remembered)) return remembered;

  console.error(`Fetching Node ${version}, which company-agents runs on. This happens once.`);
  const args = ['--yes', `node@${version}`, '-p', 'process.execPath'];
  const { stdout } = spawnSync('npx', args, {
    encoding: 'utf8',
    shell: WINDOWS,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const fetched = stdout?.trim();
  if (!fetched || !existsSync(fetched))
    fail(`Could not fetch Node ${version}. Install Node ${OLDEST_NODE.join('.')} or later.`);

  writeFileSync(memo, fetched);
  return fetched;
}

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

module.exports = { followLauncher, isRecentNode, relaunch };
