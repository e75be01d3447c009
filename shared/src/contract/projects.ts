import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { clientId, id, jsonObject, name, page, slug, text, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';
import { projectWork } from './work.ts';

// Whom a company works for, and on what, is nobody else's business: even the names are sealed.
const clientFields = { name: sealed(name, 'client.name'), slug: sealed(slug, 'client.slug') };
const projectFields = {
  name: sealed(name, 'project.name'),
  slug: sealed(slug, 'project.slug'),
  description: sealed(text, 'project.description'),
  metadata: sealed(jsonObject, 'project.metadata'),
  clientId: id.nullable(),
  leadAgentId: id.nullable(),
  work: projectWork.nullable().optional(),
  /** An open issue of its repository that has this label becomes a task for its lead. */
  watchLabel: sealed(name.regex(/^[^,]*$/, 'must be one label, with no comma'), 'project.watchLabel')
    .nullable()
    .optional(),
  /** The gateway fills this in. */
  hasRepository: z.boolean().optional(),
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
    ...onCompany.post(`${COMPANY}/clients`, 'operator'),
    summary: 'Create a client',
    body: z.strictObject({ id: clientId, ...clientFields }),
    response: client,
    status: 201,
  },
  'clients.list': {
    ...onCompany.get(`${COMPANY}/clients`, 'viewer'),
    summary: 'List clients, oldest first',
    query: page,
    response: z.array(client),
  },
  'projects.create': {
    ...onCompany.post(`${COMPANY}/projects`, 'operator'),
    summary: 'Create a project',
    body: newProject,
    response: project,
    status: 201,
  },
  'projects.list': {
    ...onCompany.get(`${COMPANY}/projects`, 'viewer'),
    summary: 'List projects, oldest first',
    agents: true,
    query: page,
    response: z.array(project),
  },
  'projects.update': {
    ...onCompany.patch(`${COMPANY}/projects/:projectId`, 'operator'),
    summary: 'Change a project',
    body: z.strictObject(projectFields).partial(),
    response: project,
  },
});
