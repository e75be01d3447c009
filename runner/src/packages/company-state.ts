import type { Call } from '@company-agents/shared/api/routes';
import { readAll } from '@company-agents/shared/contract/paging';
import { ApiError } from '@company-agents/shared/errors';

export type CompanyState = Awaited<ReturnType<typeof readCompany>>;

/** All of a company but its tasks and files. */
export async function readCompany(call: Call) {
  const [company, team, agent, skill, project, routine, workflow, clients] = await Promise.all([
    call('companies.get', {}),
    readAll((query) => call('teams.list', { query })),
    readAll((query) => call('agents.list', { query })),
    readAll((query) => call('skills.list', { query })),
    readAll((query) => call('projects.list', { query })),
    readAll((query) => call('routines.list', { query })),
    readAll((query) => call('workflows.list', { query })),
    readAll((query) => call('clients.list', { query })),
  ]);
  const state = { company, team, agent, skill, project, routine, workflow, clients };
  checkReadable(Object.values(state).flat());
  return state;
}

/** A field that did not decrypt is blanked for display, and the blank must not be mistaken for its value. */
export function checkReadable(records: { id: string; unreadable?: string[] }[]): void {
  const broken = records.find(({ unreadable }) => unreadable);
  if (broken)
    throw new ApiError('seal_broken', `${broken.unreadable?.join(', ')} of ${broken.id} does not open.`);
}
