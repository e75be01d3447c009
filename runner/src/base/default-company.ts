import { rmSync } from 'node:fs';
import { z } from 'zod';
import { writeAtomically } from './files.ts';
import type { Home } from './paths.ts';
import { readStored } from './stored.ts';

const file = z.object({ version: z.literal(1), companyId: z.string() });

/** The company that `company use` chose. */
export const defaultCompany = (home: Home): string | undefined =>
  readStored(home.defaultCompany, file)?.companyId;

export function setDefaultCompany(home: Home, companyId: string | null): void {
  if (companyId) writeAtomically(home.defaultCompany, JSON.stringify({ version: 1, companyId }));
  else rmSync(home.defaultCompany, { force: true });
}
