import type { ImportContext } from '../../packages/import/context.ts';
import { foundCompany } from './companies.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { commitWithWork } from './imported-work.ts';

// Loaded on first use, since most machines start and idle without ever reading a package.
const imports = () => import('../../packages/import/import.ts');
const library = () => import('../../packages/library/skills.ts');

export const packageHandlers = {
  'imports.previewNew': async (context, { body }) => (await imports()).previewImport(partsOf(context), body),
  'imports.applyNew': async (context, { body }) => (await imports()).applyImport(partsOf(context), body),
  'imports.preview': async (context, { params, body }) =>
    (await imports()).previewImport(partsOf(context), body, params.companyId),
  'imports.apply': async (context, { params, body }) =>
    (await imports()).applyImport(partsOf(context), body, params.companyId),
  'exports.create': async (context, { body }) =>
    (await import('../../packages/export/export.ts')).exportCompany(partsOf(context), body),
  'templates.list': async (context, { query }) =>
    (await import('../../packages/sources/templates.ts')).listTemplates(partsOf(context), query),
  'skills.create': async (context, { params, body }) =>
    (await library()).createSkill(partsOf(context), params.companyId, body.files, body.replace, context.warn),
  'skills.get': async (context, { params }) =>
    (await library()).readSkill(partsOf(context), params.skillId, 'stored'),
  'skills.fetch': async (context, { params }) =>
    (await library()).readSkill(partsOf(context), params.skillId, 'fetched'),
} satisfies Partial<GatewayHandlers>;

function partsOf(context: GatewayContext): ImportContext {
  const { machine, call, principal } = context;
  const { home, config, adapters, plane } = machine;
  return {
    home,
    config: config.current,
    adapters,
    plane,
    call,
    actingAs: principal.actingAs,
    foundCompany: (id, create) => foundCompany(machine, id, create),
    commitWithWork: (planned) => commitWithWork(context, planned),
  };
}
