import type { Equip } from '../runs/setup.ts';

/** The grant says whether there is anything to write, so other runs load and ask for nothing. */
export const equipLibrary: Equip = async (run) => {
  if (run.grant.skills.length || run.grant.documentsRevision)
    await (await import('./install.ts')).installLibrary(run);
};
