import { rmSync } from 'node:fs';
import { writeAtomically } from './files.ts';
import type { Home } from './paths.ts';
import { readStoredFields } from './stored-json.ts';

/** The company that `company use` chose. */
export const defaultCompany = (home: Home): string | undefined =>
  readStoredFields(home.defaultCompany, 1, { companyId: 'string' })?.companyId;

export function setDefaultCompany(home: Home, companyId: string | null): void {
  if (companyId) writeAtomically(home.defaultCompany, JSON.stringify({ version: 1, companyId }));
  else rmSync(home.defaultCompany, { force: true });
}
