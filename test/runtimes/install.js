// Installs a real agent CLI, or GitHub's API description, from its own lock file. They are large, so each is fetched only when a test needs it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';

/** Answers with the folder that holds its programs. */
export function install(name) {
  const folder = join(import.meta.dirname, 'clis', name);
  const stamp = join(folder, 'node_modules', '.installed-lock');
  const lock = createHash('sha256')
    .update(readFileSync(join(folder, 'package-lock.json')))
    .digest('hex');
  // Test files run side by side, and only one of them may install.
  using turn = new DatabaseSync(join(tmpdir(), `company-agents-install-${lock.slice(0, 16)}`), {
    timeout: 600_000,
  });
  turn.exec('BEGIN EXCLUSIVE');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock) {
    const shell = process.platform === 'win32';
    // This keeps to the lock file as `npm ci` does, but does not insist that it lists every platform's binary.
    const args = ['install', '--no-save', '--no-audit', '--no-fund'];
    execFileSync('npm', args, { cwd: folder, stdio: 'inherit', shell });
    writeFileSync(stamp, lock);
  }
  return join(folder, 'node_modules', '.bin');
}
