// Installs a real agent CLI from its own lock file. They are large, so each is fetched only when a test needs it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Answers with the folder that holds its programs. */
export function install(name) {
  const folder = join(import.meta.dirname, 'clis', name);
  const stamp = join(folder, 'node_modules', '.installed-lock');
  const lock = createHash('sha256')
    .update(readFileSync(join(folder, 'package-lock.json')))
    .digest('hex');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock) {
    const shell = process.platform === 'win32';
    // This keeps to the lock file as `npm ci` does, but does not insist that it lists every platform's binary.
    const args = ['install', '--no-save', '--no-audit', '--no-fund'];
    execFileSync('npm', args, { cwd: folder, stdio: 'inherit', shell });
    writeFileSync(stamp, lock);
  }
  return join(folder, 'node_modules', '.bin');
}
