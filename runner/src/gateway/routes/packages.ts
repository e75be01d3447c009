import type { GatewayHandlers } from '../context.ts';

// Loaded on first use, since most machines start and idle without ever reading a package.
const imports = () => import('../../packages/import/import.ts');
const library = () => import('../../packages/library/skills.ts');

export const packageHandlers = {
  'imports.previewNew': async (context, { body }) => (await imports()).previewImport(context, body),
  'imports.applyNew': async (context, { body }) => (await imports()).applyImport(context, body),
  'imports.preview': async (context, { params, body }) =>
    (await imports()).previewImport(context, body, params.companyId),
  'imports.apply': async (context, { params, body }) =>
    (await imports()).applyImport(context, body, params.companyId),
  'exports.create': async (context, { body }) =>
    (await import('../../packages/export/export.ts')).exportCompany(context, body),
  'templates.list': async ({ machine }, { query }) =>
    (await import('../../packages/templates.ts')).listTemplates(machine, query),
  'skills.create': async (context, { params, body }) =>
    (await library()).createSkill(context, params.companyId, body.files, body.replace),
  'skills.get': async (context, { params }) => (await library()).readSkill(context, params.skillId, 'stored'),
  'skills.fetch': async (context, { params }) =>
    (await library()).readSkill(context, params.skillId, 'fetched'),
} satisfies Partial<GatewayHandlers>;
