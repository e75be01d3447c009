import type { newProject } from '@company-agents/shared/contract/projects';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context, Handlers } from '../kernel/context.ts';
import { fieldNames, findById, getById, iso, listPage } from '../kernel/records.ts';
import { agents, clients, projects } from '../store/tables/org.ts';

export const projectHandlers = {
  'clients.create'(ctx, { body }) {
    const existing = findById(ctx.db, clients, body.id);
    if (existing) return view(existing);
    audit(ctx, 'client.created', body.id);
    return view(
      ctx.db
        .insert(clients)
        .values({ ...body, createdAt: ctx.now })
        .returning()
        .get(),
    );
  },

  'clients.list': ({ db }, { query }) => listPage(db, clients, query, 'oldest first').map(view),
  'projects.create': (ctx, { body }) => view(findById(ctx.db, projects, body.id) ?? createProject(ctx, body)),
  'projects.list': ({ db }, { query }) => listPage(db, projects, query, 'oldest first').map(view),

  'projects.update'(ctx, { params, body }) {
    const { id } = getById(ctx.db, projects, params.projectId, 'project');
    checkReferences(ctx, body);
    audit(ctx, 'project.updated', id, { fields: fieldNames(body) });
    return view(ctx.db.update(projects).set(body).where(eq(projects.id, id)).returning().get());
  },
} satisfies Partial<Handlers>;

export function createProject(ctx: Context, project: Wire<typeof newProject>) {
  checkReferences(ctx, project);
  audit(ctx, 'project.created', project.id);
  return ctx.db
    .insert(projects)
    .values({ ...project, createdAt: ctx.now })
    .returning()
    .get();
}

export function clientIdOf({ db }: Context, projectId: string | null): string | null {
  return projectId ? getById(db, projects, projectId, 'project').clientId : null;
}

function checkReferences({ db }: Context, fields: { clientId?: string | null; leadAgentId?: string | null }) {
  if (fields.clientId) getById(db, clients, fields.clientId, 'client');
  if (fields.leadAgentId) getById(db, agents, fields.leadAgentId, 'agent');
}

function view<Row extends { seq: number; createdAt: number }>({ seq: _, createdAt, ...fields }: Row) {
  return { ...fields, createdAt: iso(createdAt) };
}
