import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Call } from '@company-agents/shared/api/routes';
import type { Budget } from '@company-agents/shared/contract/budgets';
import { WINDOWS } from '@company-agents/shared/contract/choices';
import { type Company, DEFAULT_SETTINGS } from '@company-agents/shared/contract/companies';
import { type ExportRequest, type ExportResult, ITEM_KINDS } from '@company-agents/shared/contract/packages';
import type { Home } from '../../base/paths.ts';
import { readCompany } from '../company-state.ts';
import { byKey, type Files, textFile, toInline } from '../files.ts';
import { capsPlace, readCaps } from '../format/budgets.ts';
import type { Described } from '../format/discover.ts';
import { blankDoc } from '../format/discover.ts';
import { COMPANY_FIELDS, readFields } from '../format/fields.ts';
import { OWN_SCHEMA, OWN_SIDECAR, PAPERCLIP_SIDECAR } from '../format/layout.ts';
import { originOf } from '../format/origin.ts';
import { asSlug } from '../format/package.ts';
import { withoutUnknownKeys } from '../format/sidecars.ts';
import { countKinds } from '../format/summary.ts';
import {
  type Dict,
  dictOf,
  editHead,
  getAt,
  isDict,
  setAt,
  writeMarkdown,
  writeYaml,
} from '../format/yaml.ts';
import { vendored } from '../sources/skill-references.ts';
import { readFiles } from '../stored-files.ts';
import { Draft } from './draft.ts';
import { includedBy, writeOrg } from './org.ts';
import { select } from './select.ts';
import { readWorkflows, writeWork } from './work.ts';

type Entry = Pick<Draft, 'kind' | 'slug' | 'paperclip' | 'own'>;

export async function exportCompany(
  { call, home }: { call: Call; home: Home },
  request: ExportRequest,
): Promise<ExportResult> {
  const warnings: string[] = [];
  const [state, budgets, withFiles] = await Promise.all([
    readCompany(call),
    call('budgets.list', {}),
    call('fileSets.list', {}),
  ]);
  const selection = await select(call, state, request, warnings);
  const { teams, agents, skills, projects, tasks, routines, withCompany } = selection;
  const items: Draft[] = [...teams, ...agents, ...skills, ...projects, ...tasks, ...routines];
  settlePaths(items);

  const company = draftCompany(state.company, withCompany);
  company.writeReferences(
    'includes',
    [...new Set([...includedBy(company, items), ...strays(items)])],
    'list',
    'path',
  );
  writeOrg(selection, items, warnings);
  await writeWork(call, state, selection, items, warnings);
  const workflows = (await readWorkflows(call, selection, warnings)).map((workflow) => ({
    ...blankDoc('workflow', OWN_SIDECAR),
    ...workflow,
    record: workflow,
  }));
  const described = withCompany ? [company, ...items] : items;
  for (const each of [...described, ...workflows]) writeCaps(each, budgets);

  for (const draft of described)
    if (withFiles.includes(draft.record.id)) draft.files = await readFiles(call, draft.record.id);
  for (const skill of request.expandReferencedSkills ? skills : [])
    skill.files = await vendored(home, skill.record, skill.files, warnings);

  const files: Files = new Map();
  for (const draft of [company, ...items]) {
    for (const [path, file] of draft.files) files.set(posix.join(posix.dirname(draft.path), path), file);
    if (draft.kind !== 'skill')
      files.set(draft.path, textFile(writeMarkdown(editHead(draft.head, draft.front), draft.body)));
  }
  const entries = [...items, ...workflows];
  files.set(PAPERCLIP_SIDECAR, textFile(writeYaml(sidecar('paperclip', 'paperclip/v1', company, entries))));
  // An entry that is still in the company's part names no document, and an import would refuse it.
  for (const kind of ITEM_KINDS) delete company.own[`${kind}s`];
  const own = withoutUnknownKeys(sidecar('own', OWN_SCHEMA, company, entries), warnings);
  if (Object.keys(own).length > 1) files.set(OWN_SIDECAR, textFile(writeYaml(own)));
  return { rootPath: company.slug, files: toInline(files), counts: countKinds(entries), warnings };
}

/** Documents stay where their package had them, unless two packages had the same place. */
function settlePaths(items: Draft[]): void {
  const folderOf = (path: string) => posix.dirname(path).toLowerCase();
  const users = Map.groupBy(
    items.flatMap((draft) => [...new Set([draft.path, draft.usualPath])]),
    (path) => path.toLowerCase(),
  );
  for (const draft of items) {
    if ((users.get(draft.path.toLowerCase())?.length ?? 0) > 1) draft.path = draft.usualPath;
    // The slug is written out when its folder name does not imply it.
    if (asSlug(posix.basename(folderOf(draft.path))) !== draft.slug) draft.front.slug ??= draft.slug;
  }
}

/** Documents outside the usual folders that nothing being exported names, and that an import would not find. */
function strays(items: Draft[]): Draft[] {
  const named = new Set(items.flatMap(({ origin }) => Object.values(origin?.links ?? {})));
  const shelved = ({ path, usualPath }: Draft) =>
    path.split('/').slice(0, -2).includes(usualPath.replace(/\/.*/, ''));
  return items.filter((draft) => !shelved(draft) && !named.has(draft.record.id));
}

function draftCompany(record: Company, whole: boolean): Draft {
  const slug = originOf(record.metadata)?.slug ?? (asSlug(record.name) || 'company');
  const draft = new Draft('company', whole ? record : { id: record.id, metadata: null }, slug);
  if (whole) {
    const stated = readFields(COMPANY_FIELDS, draft).settings;
    const settings = Object.entries(record.settings).filter(
      ([key, value]) => key in stated || !isDeepStrictEqual(value, getAt(DEFAULT_SETTINGS, key)),
    );
    draft.writeFields(COMPANY_FIELDS, { ...record, settings: Object.fromEntries(settings) });
  }
  Object.assign(draft.front, {
    name: record.name,
    slug: draft.front.slug ?? slug,
    schema: draft.front.schema ?? 'agentcompanies/v1',
  });
  return draft;
}

function writeCaps(doc: Described & { kind: string; record: { id: string } }, budgets: Budget[]): void {
  const caps = WINDOWS.flatMap((window) => {
    const budget = budgets.find((each) => each.scopeId === doc.record.id && each.window === window);
    return budget ? [{ window, usd: budget.usd.cap, tokens: budget.tokens.cap }] : [];
  });
  setAt(doc, capsPlace(doc.kind), undefined);
  if (isDeepStrictEqual(readCaps(doc, doc.kind), caps)) return;
  const written = caps.map((cap) =>
    Object.fromEntries(Object.entries(cap).filter(([, value]) => value !== null)),
  );
  setAt(doc, capsPlace(doc.kind), written);
}

function sidecar(which: 'paperclip' | 'own', schema: string, company: Draft, entries: Entry[]): Dict {
  const content = { ...company[which] };
  for (const entry of entries) {
    const section = `${entry.kind}s`;
    if (Object.keys(entry[which]).length)
      content[section] = { ...dictOf(content[section]), [entry.slug]: entry[which] };
  }
  const filled = Object.entries(content).filter(([, value]) => !isDict(value) || Object.keys(value).length);
  return { schema, ...dictOf(sorted(Object.fromEntries(filled))) };
}

/** Keys in one order, so that the same company always gives the same bytes. */
function sorted(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sorted);
  return isDict(value)
    ? Object.fromEntries(byKey(Object.entries(value)).map(([key, inner]) => [key, sorted(inner)]))
    : value;
}
