import { z } from 'zod';
import { id, identifier, name } from './common.ts';
import { inlineFiles, PACKAGE_LIMITS } from './files.ts';
import { COMPANY, defineRoutes, onGateway } from './route.ts';

export const ITEM_KINDS = ['team', 'agent', 'skill', 'project', 'task', 'routine', 'workflow'] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

/** Teams and workflows go with `agents`, and routines with `tasks`. `issues` is another word for `tasks`. */
export const PARTS = ['company', 'agents', 'projects', 'tasks', 'issues', 'skills'] as const;
export const COLLISION_STRATEGIES = ['rename', 'skip', 'replace'] as const;

const location = z.string().min(1).max(2000);
const names = z.array(z.string().max(500)).max(PACKAGE_LIMITS.files);
const include = z.partialRecord(z.enum(PARTS), z.boolean());

export const packageSource = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('inline'), files: inlineFiles, rootPath: z.string().nullish() }),
  /** An absolute path on the gateway's machine. */
  z.strictObject({ type: z.literal('path'), path: location }),
  /** A GitHub address, `owner/repo[/folder]`, or any git URL, with `#folder` after it if need be. */
  z.strictObject({ type: z.enum(['git', 'github']), url: location, ref: location.optional() }),
  z.strictObject({
    type: z.literal('template'),
    name: location,
    catalog: location.optional(),
    ref: location.optional(),
  }),
]);
export type PackageSource = z.output<typeof packageSource>;

export const importRequest = z.strictObject({
  source: packageSource,
  /** Left out, it is the company in the path, or else a new one. */
  target: z
    .discriminatedUnion('mode', [
      z.strictObject({ mode: z.literal('new_company'), newCompanyName: name.nullish() }),
      z.strictObject({ mode: z.literal('existing_company'), companyId: id }),
    ])
    .optional(),
  /** Left out, everything. Given, only the parts that are true. */
  include: include.optional(),
  agents: z.union([z.literal('all'), names]).default('all'),
  /** Only these items, by their `key` in the preview. */
  select: names.optional(),
  collisionStrategy: z.enum(COLLISION_STRATEGIES).default('rename'),
  /** Every agent gets this adapter, whatever the package says. */
  adapterType: identifier.optional(),
  /** An agent of the target company, by slug or id, to whom the package's top agents will report. */
  reportsTo: z.string().max(200).optional(),
  /** A preview's `digest`. The import is refused if the package has changed since. */
  digest: z.string().max(100).optional(),
});
export type ImportRequest = z.output<typeof importRequest>;

export const plannedItem = z.object({
  /** `<kind>:<slug in the package>` */
  key: z.string(),
  kind: z.enum(ITEM_KINDS),
  name: z.string(),
  /** Its slug in the company. */
  slug: z.string(),
  action: z.enum(['create', 'rename', 'skip', 'replace']),
  reason: z.string().nullable(),
  /** One line for a person: an agent's adapter, a routine's schedule, a skill's origin and licence. */
  detail: z.string(),
});
export type PlannedItem = z.output<typeof plannedItem>;

export const envInput = z.object({
  key: z.string(),
  /** Null for one that the whole company needs. */
  agentSlug: z.string().nullable(),
  kind: z.enum(['secret', 'plain']),
  requirement: z.enum(['required', 'optional']),
  description: z.string(),
});
export type EnvInput = z.output<typeof envInput>;

const counts = z.record(z.enum(ITEM_KINDS), z.int());

export const packageSummary = z.object({
  kind: z.enum(['company', 'team', 'agent', 'project', 'task', 'skill']),
  slug: z.string(),
  name: z.string(),
  description: z.string(),
  version: z.string().nullable(),
  license: z.string().nullable(),
  authors: z.array(z.string()),
  tags: z.array(z.string()),
  contents: counts,
});
export type PackageSummary = z.output<typeof packageSummary>;

const companyAction = z.enum(['create', 'update', 'none']);
const remarks = { envInputs: z.array(envInput), warnings: z.array(z.string()) };

export const importPreview = z.object({
  package: packageSummary,
  digest: z.string(),
  plan: z.object({ companyAction, companyName: z.string(), items: z.array(plannedItem) }),
  ...remarks,
});
export type ImportPreview = z.output<typeof importPreview>;

const imported = z.array(plannedItem.extend({ id }));

export const importResult = z.object({
  company: z.object({ id, name: z.string(), action: companyAction }),
  teams: imported,
  agents: imported,
  skills: imported,
  projects: imported,
  tasks: imported,
  routines: imported,
  workflows: imported,
  ...remarks,
});
export type ImportResult = z.output<typeof importResult>;

export const exportRequest = z.strictObject({
  /** Left out, the company and its agents. Agents bring the skills that they use. */
  include: include.optional(),
  /** Each list narrows its part to these slugs or ids, and includes it. Tasks also go by number. */
  agents: names.optional(),
  skills: names.optional(),
  projects: names.optional(),
  issues: names.optional(),
  /** The tasks of these projects. */
  projectIssues: names.optional(),
  expandReferencedSkills: z.boolean().default(false),
});
export type ExportRequest = z.output<typeof exportRequest>;

export const exportResult = z.object({
  /** A name for the folder. The paths in `files` are inside it. */
  rootPath: z.string(),
  files: inlineFiles,
  counts,
  warnings: z.array(z.string()),
});
export type ExportResult = z.output<typeof exportResult>;

export const template = packageSummary.extend({
  /** `built-in`, or the folder or repository that it is in. */
  catalog: z.string(),
  /** What to give an import. */
  source: packageSource,
});
export type Template = z.output<typeof template>;

const imports = {
  method: 'POST',
  servedBy: 'gateway',
  maxBytes: PACKAGE_LIMITS.requestBytes,
  body: importRequest,
} as const;

export const packageRoutes = defineRoutes({
  'imports.previewNew': {
    ...imports,
    path: '/api/companies/import/preview',
    summary: 'What importing a package would do. Nothing changes.',
    access: 'device',
    response: importPreview,
  },
  'imports.applyNew': {
    ...imports,
    path: '/api/companies/import',
    summary: 'Import a package as a new company, or into the one that `target` names',
    access: 'device',
    response: importResult,
  },
  'imports.preview': {
    ...imports,
    path: `${COMPANY}/imports/preview`,
    summary: 'What importing a package into this company would do. Of agents, only the CEO may ask.',
    access: 'operator',
    agents: true,
    response: importPreview,
  },
  'imports.apply': {
    ...imports,
    path: `${COMPANY}/imports/apply`,
    summary:
      'Import a package into this company. The CEO agent may, from inline files and without `replace`.',
    access: 'operator',
    agents: true,
    response: importResult,
  },
  'exports.create': {
    ...onGateway.post(`${COMPANY}/export`, 'viewer'),
    summary: 'The company as a package',
    body: exportRequest,
    response: exportResult,
  },
  'templates.list': {
    ...onGateway.get('/api/templates', 'device'),
    summary: "Templates: the built-in ones and those of this machine's catalogs, or of `catalog` alone",
    query: z.strictObject({
      search: z.string().max(200).optional(),
      catalog: location.optional(),
      ref: location.optional(),
    }),
    response: z.object({ templates: z.array(template), warnings: z.array(z.string()) }),
  },
});
