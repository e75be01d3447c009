import { existsSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CORE_SKILL } from '../../packages/format/skills.ts';
import type { Equip } from '../../run/setup.ts';
import { CONTEXT_FOLDER, DOCUMENTS } from '../../workspace/files.ts';
import type { LibraryAccess } from './install.ts';

/** The grant says whether there is anything to install, so other runs skip the import and the requests. */
export const equipLibrary =
  (library: LibraryAccess): Equip =>
  async (setup, run) => {
    clearEarlier(run.workspace.path);
    if (run.grant.skills.length || run.grant.documentsRevision)
      await (await import('./install.ts')).installLibrary(library, setup, run);
  };

/** A workspace may come from an earlier run, of another agent or with other skills. */
function clearEarlier(workspace: string): void {
  const skills = join(workspace, CONTEXT_FOLDER, 'skills');
  const names = existsSync(skills) ? readdirSync(skills).filter((name) => name !== CORE_SKILL) : [];
  for (const path of [...names.map((name) => `skills/${name}`), DOCUMENTS]) {
    const folder = join(workspace, CONTEXT_FOLDER, path);
    if (!existsSync(folder)) continue;
    // An agent may have made a folder above it a link to somewhere else.
    const expected = join(realpathSync(workspace), CONTEXT_FOLDER, dirname(path));
    if (realpathSync(dirname(folder)) === expected) rmSync(folder, { recursive: true, force: true });
  }
}
