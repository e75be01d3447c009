import type { Company, newCompany } from '@company-agents/shared/contract/companies';
import type { z } from 'zod';
import { settlesWithin } from '../../base/wait.ts';
import type { Machine } from '../../daemon/machine.ts';
import { nameOfPerson } from '../../host/person.ts';
import type { GatewayHandlers } from './context.ts';

const LINK_MS = 5000;

export const companyHandlers = {
  'companies.create': ({ machine }, { body }) => createCompany(machine, body),

  async 'companies.delete'({ machine, call }, { params }) {
    const deleted = await call('companies.delete', {});
    await machine.unlink(params.companyId);
    return deleted;
  },
} satisfies Partial<GatewayHandlers>;

export function createCompany(machine: Machine, company: z.output<typeof newCompany>): Promise<Company> {
  return foundCompany(machine, company.id, () =>
    machine.plane.callsIn(company.id)('companies.create', { body: company }),
  );
}

/** Creates the key, then the company, and returns once this machine can take its work. */
export async function foundCompany<Result>(
  machine: Machine,
  id: string,
  create: () => Promise<Result>,
): Promise<Result> {
  await machine.keyring.createKey(id);
  const created = await create();
  // The company exists by now, so failing to name its founder must not fail the request.
  await nameFounder(machine, id).catch(() => {});
  await settlesWithin(machine.link(id).ready, LINK_MS);
  return created;
}

/** The control plane knows only the machine's name, and has given the founder that. */
async function nameFounder(machine: Machine, companyId: string): Promise<void> {
  const name = await nameOfPerson();
  if (!name) return;
  const call = machine.plane.callsIn(companyId);
  const founder = (await call('members.list', {})).find(({ current }) => current);
  if (founder?.name === machine.name) await call('members.update', { memberId: founder.id, body: { name } });
}
