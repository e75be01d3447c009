import { posix } from 'node:path';
import { slug as slugSchema } from '@company-agents/shared/contract/common';
import type { ItemKind } from '@company-agents/shared/contract/packages';
import { slugify } from '@company-agents/shared/text';
import { UserError } from '../../base/errors.ts';
import { digestOf, type Files, filesUnder } from '../files.ts';
import type { Doc } from './discover.ts';
import { blankDoc, discover } from './discover.ts';
import { cleanFiles, kindOfFile, kindOfFolder, OWN_SIDECAR } from './layout.ts';
import { docNamed, readSidecars, takeEntries } from './sidecars.ts';
import { findUnapplied } from './unapplied.ts';
import { dictOf, getAt, textOf } from './yaml.ts';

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
  if (top.adrift && !others.length) throw notAPackage();
  if (top.adrift) top.front = { name: opened.name ?? 'Imported' };
  Object.assign(company, readSidecars(files, warnings));
  checkSchema(top, warnings);

  for (const doc of [top, ...others]) {
    doc.slug = slugOf(doc);
    doc.name = textOf(doc.front.name).trim() || (doc.kind === 'task' && textOf(doc.front.title)) || doc.slug;
    doc.adrift ||= company !== top;
  }
  Object.assign(company, { slug: top.slug, name: top.name });
  settleSlugs(all);
  for (const doc of all) if (recurs(doc, company)) doc.kind = 'routine';
  takeEntries(files, all, company, warnings);
  warnings.push(...findUnapplied([top, ...others]));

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
  const holdsFlatAgents =
    kindOfFolder(only) === 'agent' && !paths.some((path) => kindOfFile(posix.basename(path)));
  if (folders.size === 1 && !files.has(only) && !holdsFlatAgents) return unwrap(filesUnder(files, only));
  const found = paths.filter((path) => kindOfFile(posix.basename(path)) && path.split('/').length <= 3);
  const companies = found.filter((path) => kindOfFile(posix.basename(path)) === 'company');
  if (companies.length) throw notAPackage(companies);
  return files;
}

function notAPackage(inside: string[] = []): UserError {
  const choices = inside.slice(0, 20).map(posix.dirname).join(', ');
  return new UserError(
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

function checkSchema({ path, front }: Doc, warnings: string[]): void {
  if (front.schema && !/^agentcompanies\/v1(-draft)?$/.test(textOf(front.schema)))
    warnings.push(`${path} declares the schema "${textOf(front.schema)}". It is read as agentcompanies/v1.`);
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

function recurs(doc: Doc, { paperclip }: Doc): boolean {
  if (doc.kind !== 'task') return false;
  const stated = /^(true|yes)$/i.test(textOf(doc.front.recurring)) || getAt(doc.front, 'schedule.recurrence');
  return Boolean(stated) || Object.keys(dictOf(paperclip.routines)).some((key) => docNamed([doc], key));
}

/** A package's files, and the folder among them that was asked for. */
export interface Opened {
  files: Files;
  entry: string;
  /** The folder's own name, for a package that states none. */
  name?: string;
}
