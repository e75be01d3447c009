import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CORE_SKILL } from '../../packages/format/skills.ts';
import type { Equip } from '../../run/setup.ts';
import { DOCUMENTS, removeInside } from '../../workspace/files.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { LibraryAccess } from './install.ts';

/** The grant says whether there is anything to install, so other runs skip the import and the requests. */
export const equipLibrary =
  (library: LibraryAccess): Equip =>
  async (setup, run) => {
    clearEarlier(run.workspace);
    if (run.grant.skills.length || run.grant.documentsRevision)
      await (await import('./install.ts')).installLibrary(library, setup, run);
  };

/** A workspace may come from an earlier run, of another agent or with other skills. */
function clearEarlier({ path, contextFolder }: Workspace): void {
  const skills = join(path, contextFolder, 'skills');
  const names = existsSync(skills) ? readdirSync(skills).filter((name) => name !== CORE_SKILL) : [];
  for (const folder of [...names.map((name) => `skills/${name}`), DOCUMENTS])
    removeInside(path, join(contextFolder, folder));
}
