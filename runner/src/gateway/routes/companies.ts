import type { Company, newCompany } from '@company-agents/shared/contract/companies';
import type { z } from 'zod';
import type { Machine } from '../../machine/machine.ts';
import { settlesWithin } from '../../wait.ts';
import type { GatewayHandlers } from '../context.ts';

const LINK_MS = 5000;

export const companyHandlers = {
  'companies.create': ({ machine }, { body }) => createCompany(machine, body),
} satisfies Partial<GatewayHandlers>;

/** Makes the key, then the company, and answers once this machine can take its work. */
export async function createCompany(
  machine: Machine,
  company: z.output<typeof newCompany>,
): Promise<Company> {
  await machine.keyring.createKey(company.id);
  const created = await machine.plane.callsIn(company.id)('companies.create', { body: company });
  await settlesWithin(machine.link(company.id).ready, LINK_MS);
  return created;
}
