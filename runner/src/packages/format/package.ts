import { posix } from 'node:path';
import { slug as slugSchema } from '@company-agents/shared/contract/common';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import type { ItemKind } from '@company-agents/shared/contract/packages';
import { slugify } from '@company-agents/shared/text';
import { UserError } from '../../base/errors.ts';
import { digestOf, type Files, filesUnder } from '../files.ts';
import type { Doc } from './discover.ts';
import { blankDoc, discover } from './discover.ts';
import { cleanFiles, kindOfFile, OWN_SIDECAR, PAPERCLIP_SIDECAR, readText } from './layout.ts';
import { type Dict, dictOf, getAt, parseYaml, textOf } from './yaml.ts';

export const OWN_SCHEMA = 'company-agents/v1';

export type Item = Doc & { kind: ItemKind };

export interface Package {
  root: Doc;
  /** The root, or a synthetic one for a package of another kind. It holds the sidecars' remaining fields. */
  company: Doc;
  docs: Item[];
  digest: string;
  warnings: string[];
}

export function readPackage(opened: Opened): Package {
  const warnings: string[] = [];
  const files = cleanFiles(unwrap(opened.files), warnings);
  const [top, ...others] = discover(files, warnings) as [Doc, ...Doc[]];
  const company = top.kind === 'company' ? top : companyAround(top);
  const all = company === top ? others : [top, ...others];
  company.paperclip = readSidecar(files, PAPERCLIP_SIDECAR);
  company.own = readSidecar(files, OWN_SIDECAR);
  checkSchemas(top, company, warnings);

  for (const doc of [top, ...others]) {
    doc.slug = slugOf(doc);
    doc.name = textOf(doc.front.name).trim() || (doc.kind === 'task' && textOf(doc.front.title)) || doc.slug;
    doc.adrift = company !== top;
  }
  Object.assign(company, { slug: top.slug, name: top.name });
  settleSlugs(all);
  for (const doc of all) takeSidecarEntries(doc, company);

  const entry = opened.entry.normalize('NFC').toLowerCase();
  const root = entry === '.' ? top : others.find(({ path }) => posix.dirname(path).toLowerCase() === entry);
  if (!root) throw new UserError(`${opened.entry} has no TEAM.md, AGENTS.md, PROJECT.md or TASK.md.`);
  return {
    root,
    company,
    docs: [...all, ...takeWorkflows(company)] as Item[],
    digest: digestOf(files),
    warnings,
  };
}

/** An unpacked archive often has the package one folder down. */
function unwrap(files: Files): Files {
  const paths = [...files.keys()];
  if (paths.some(kindOfFile)) return files;
  const folders = new Set(paths.map((path) => path.replace(/\/.*/s, '')));
  const [only = ''] = folders;
  if (folders.size === 1 && !files.has(only)) return unwrap(filesUnder(files, only));
  const found = paths.filter((path) => kindOfFile(posix.basename(path)) && path.split('/').length <= 3);
  const companies = found.filter((path) => kindOfFile(posix.basename(path)) === 'company');
  const choices = (companies.length ? companies : found).slice(0, 20).map(posix.dirname).join(', ');
  throw new UserError(
    `This is not a package: its top folder has no COMPANY.md, TEAM.md, AGENTS.md, PROJECT.md, TASK.md or SKILL.md.${choices && ` Import one of its folders: ${choices}`}`,
  );
}

function companyAround({ front }: Doc): Doc {
  const description = textOf(front.description);
  return { ...blankDoc('company', 'COMPANY.md'), front: description ? { description } : {} };
}

function takeWorkflows({ own }: Doc): Doc[] {
  const workflows = Object.entries(dictOf(own.workflows));
  delete own.workflows;
  return workflows.map(([name, entry]) => ({
    ...blankDoc('workflow', OWN_SIDECAR),
    slug: asSlug(name),
    name,
    own: dictOf(entry),
  }));
}

function readSidecar(files: Files, name: string): Dict {
  const file = files.get(name);
  return file ? parseYaml(readText(file, name), name, PACKAGE_LIMITS.sidecarChars) : {};
}

function checkSchemas({ path, front }: Doc, { own }: Doc, warnings: string[]): void {
  if (front.schema && !/^agentcompanies\/v1(-draft)?$/.test(textOf(front.schema)))
    warnings.push(`${path} declares the schema "${textOf(front.schema)}". It is read as agentcompanies/v1.`);
  if (own.schema && own.schema !== OWN_SCHEMA)
    throw new UserError(
      `${OWN_SIDECAR} has the schema "${textOf(own.schema)}". Upgrade company-agents to import it.`,
    );
}

export const asSlug = (text: string): string =>
  slugSchema.safeParse(text).success ? text : slugify(slugify(text).slice(0, 100));

function slugOf({ front, path, kind }: Doc): string {
  const folder = posix.basename(posix.dirname(path));
  return [textOf(front.slug), folder, textOf(front.name), kind].map(asSlug).find(Boolean) as string;
}

/** Two projects may each have a task of one name, and two publishers a skill. Any other repeat is a mistake. */
function settleSlugs(docs: Doc[]): void {
  const taken = new Map<string, Doc>();
  for (const doc of docs) {
    const first = taken.get(`${doc.kind}:${doc.slug}`);
    if (first && doc.kind === 'task' && !doc.front.slug && doc.parent && doc.parent !== first.parent)
      doc.slug = asSlug(`${doc.parent.slug}-${doc.slug}`);
    if (first && doc.kind === 'skill' && doc.front.key && doc.front.key !== first.front.key)
      doc.slug = asSlug(textOf(doc.front.key));
    const twin = taken.get(`${doc.kind}:${doc.slug}`);
    if (twin) throw new UserError(`${twin.path} and ${doc.path} have the same slug, "${doc.slug}".`);
    taken.set(`${doc.kind}:${doc.slug}`, doc);
  }
}

function takeSidecarEntries(doc: Doc, company: Doc): void {
  const recurs = /^(true|yes)$/i.test(textOf(doc.front.recurring)) || getAt(doc.front, 'schedule.recurrence');
  if (doc.kind === 'task' && (recurs || getAt(company.paperclip, `routines.${doc.slug}`)))
    doc.kind = 'routine';
  for (const sidecar of ['paperclip', 'own'] as const) {
    const section = dictOf(company[sidecar][`${doc.kind}s`]);
    if (!Object.hasOwn(section, doc.slug)) continue;
    doc[sidecar] = dictOf(section[doc.slug]);
    delete section[doc.slug];
  }
}

/** A package's files, and the folder among them that was asked for. */
export interface Opened {
  files: Files;
  entry: string;
}
