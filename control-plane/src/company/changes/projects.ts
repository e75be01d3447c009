import type { newProject } from '@company-agents/shared/contract/projects';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { getById, insertRecord } from '../kernel/records.ts';
import { agents, clients, projects } from '../store/tables/org.ts';
import { callForgePollers } from './forge.ts';

export function createProject(ctx: Context, project: Wire<typeof newProject>) {
  checkReferences(ctx, project);
  audit(ctx, 'project.created', project.id);
  if (project.watchLabel) callForgePollers(ctx);
  return insertRecord(ctx, projects, project);
}

export function checkReferences(
  { db }: Context,
  fields: { clientId?: string | null; leadAgentId?: string | null },
) {
  if (fields.clientId) getById(db, clients, fields.clientId, 'client');
  if (fields.leadAgentId) getById(db, agents, fields.leadAgentId, 'agent');
}
