// Installs the workspace and runs one of its scripts on the pinned Node. It needs only Node 20 and npm.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// pnpm 11 and later do not start on Node 20.
const PNPM = 'pnpm@10.34.9';
const STAMP = 'node_modules/.installed-lock';

// npm prepares a package that it packs or installs from git. So does pnpm, in the very install started below.
const preparing = process.argv[2] === '--prepare';
if (preparing && process.env.npm_execpath?.includes('pnpm')) process.exit();

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// The tests and the benchmark run short commands on this Node, as its user would.
process.env.USERS_NODE ??= process.execPath;

function pnpm(...args) {
  const { status } = spawnSync('npx', ['--yes', PNPM, ...args], {
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

const lock = createHash('sha256').update(readFileSync('pnpm-lock.yaml')).digest('hex');
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lock) {
  pnpm('install', '--frozen-lockfile', '--config.confirm-modules-purge=false');
  writeFileSync(STAMP, lock);
}
pnpm('--silent', 'run', ...(preparing ? ['bundle'] : process.argv.slice(2)));
