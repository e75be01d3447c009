import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { clientId, id, jsonObject, name, page, slug, text, time } from './common.ts';
import { COMPANY, defineRoutes } from './route.ts';

// Whom a company works for, and on what, is nobody else's business: even the names are sealed.
const clientFields = { name: sealed(name, 'client.name'), slug: sealed(slug, 'client.slug') };
const projectFields = {
  name: sealed(name, 'project.name'),
  slug: sealed(slug, 'project.slug'),
  description: sealed(text, 'project.description'),
  metadata: sealed(jsonObject, 'project.metadata'),
  clientId: id.nullable(),
  leadAgentId: id.nullable(),
};

export const client = z.object({ id, ...clientFields, createdAt: time });
export const project = z.object({ id, ...projectFields, createdAt: time });
export type Project = z.output<typeof project>;

export const newProject = z.strictObject({
  id: clientId,
  ...projectFields,
  description: projectFields.description.default(''),
  metadata: projectFields.metadata.default({}),
  clientId: projectFields.clientId.default(null),
  leadAgentId: projectFields.leadAgentId.default(null),
});

export const projectRoutes = defineRoutes({
  'clients.create': {
    method: 'POST',
    path: `${COMPANY}/clients`,
    summary: 'Create a client',
    servedBy: 'company',
    access: 'operator',
    body: z.strictObject({ id: clientId, ...clientFields }),
    response: client,
    status: 201,
  },
  'clients.list': {
    method: 'GET',
    path: `${COMPANY}/clients`,
    summary: 'List clients, oldest first',
    servedBy: 'company',
    access: 'viewer',
    query: page,
    response: z.array(client),
  },
  'projects.create': {
    method: 'POST',
    path: `${COMPANY}/projects`,
    summary: 'Create a project',
    servedBy: 'company',
    access: 'operator',
    body: newProject,
    response: project,
    status: 201,
  },
  'projects.list': {
    method: 'GET',
    path: `${COMPANY}/projects`,
    summary: 'List projects, oldest first',
    servedBy: 'company',
    access: 'viewer',
    agents: true,
    query: page,
    response: z.array(project),
  },
  'projects.update': {
    method: 'PATCH',
    path: `${COMPANY}/projects/:projectId`,
    summary: 'Change a project',
    servedBy: 'company',
    access: 'operator',
    body: z.strictObject(projectFields).partial(),
    response: project,
  },
});
