import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/machine.ts';

export const RELEASE = { version: '0.1.0', commit: 'cb93fda' };

/** `RELEASE_DIR` names a checkout of the release that is built already. */
const folder = process.env.RELEASE_DIR ?? join(tmpdir(), `company-agents-${RELEASE.commit}`);

/** Builds the release from this repository's history, once. */
export default function buildRelease() {
  if (existsSync(join(folder, 'dist'))) return;
  if (process.env.RELEASE_DIR) throw new Error(`RELEASE_DIR is ${folder}, which has not been built.`);
  const building = `${folder}.building`;
  for (const each of [folder, building]) rmSync(each, { recursive: true, force: true });
  mkdirSync(building);
  const input = execFileSync('git', ['archive', RELEASE.commit], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-xC', building], { input });
  execFileSync(process.execPath, ['scripts/bootstrap.js', 'bundle'], { cwd: building, stdio: 'inherit' });
  renameSync(building, folder);
}

/** Has a test's machine run the release, and not this checkout. */
export const onRelease = (machine) => Object.assign(machine, { bin: join(folder, 'bin/company-agents.js') });
