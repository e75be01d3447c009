import { eq } from 'drizzle-orm';
import { callForgePollers } from '../changes/forge.ts';
import { checkReferences, createProject } from '../changes/projects.ts';
import { audit } from '../kernel/audit.ts';
import { fieldNames, findById, getById, insertRecord, iso, listPage } from '../kernel/records.ts';
import { clients, projects } from '../store/tables/org.ts';
import type { Handlers } from './route-handlers.ts';

export const projectHandlers = {
  'clients.create'(ctx, { body }) {
    const existing = findById(ctx.db, clients, body.id);
    if (existing) return view(existing);
    audit(ctx, 'client.created', body.id);
    return view(insertRecord(ctx, clients, body));
  },

  'clients.list': ({ db }, { query }) => listPage(db, clients, query, 'oldest first').map(view),
  'projects.create': (ctx, { body }) => view(findById(ctx.db, projects, body.id) ?? createProject(ctx, body)),
  'projects.list': ({ db }, { query }) => listPage(db, projects, query, 'oldest first').map(view),

  'projects.update'(ctx, { params, body }) {
    const { id } = getById(ctx.db, projects, params.projectId, 'project');
    checkReferences(ctx, body);
    audit(ctx, 'project.updated', id, { fields: fieldNames(body) });
    if (body.watchLabel) callForgePollers(ctx);
    return view(ctx.db.update(projects).set(body).where(eq(projects.id, id)).returning().get());
  },
} satisfies Partial<Handlers>;

function view<Row extends { seq: number; createdAt: number }>({ seq: _, createdAt, ...fields }: Row) {
  return { ...fields, createdAt: iso(createdAt) };
}
