import { posix } from 'node:path';
import type { ItemKind } from '@company-agents/shared/contract/packages';
import { UserError } from '../../base/errors.ts';
import type { Files, PackageFile } from '../files.ts';
import { leaves } from '../files.ts';
import {
  conventionalPath,
  DOC_KINDS,
  type DocKind,
  kindOfFile,
  kindOfFolder,
  mainFile,
  OWN_SIDECAR,
  PAPERCLIP_SIDECAR,
  readText,
} from './layout.ts';
import type { Dict, Markdown } from './yaml.ts';
import { listOf, parseMarkdown, textOf, textsOf } from './yaml.ts';

export const isUrl = (entry: string): boolean => /^[a-z][\w+.-]+:\/\//i.test(entry);
export const isPath = (entry: string): boolean => /^\.|^\/|\.md$/i.test(entry) && !isUrl(entry);

/** Finds a package's documents, its root first: those in the usual folders, and those that others name. */
export function discover(files: Files, warnings: string[]): Doc[] {
  const spelt = new Map([...files.keys()].map((path) => [path.toLowerCase(), path]));
  const docs = new Map<string, Doc>();
  const byFolder = new Map<string, Doc>();

  const add = (path: string): Doc => {
    const doc = docs.get(path) ?? readDoc(path, files.get(path) as PackageFile, warnings);
    docs.set(path, doc);
    if (!byFolder.has(posix.dirname(path))) byFolder.set(posix.dirname(path), doc);
    return doc;
  };
  /** The document whose folder is the nearest ancestor of `path`, and that folder. */
  const around = (path: string): [Doc, string] => {
    const folder = posix.dirname(path);
    const doc = byFolder.get(folder);
    return doc ? [doc, folder] : around(folder);
  };

  const mains = [...files.keys()].filter((path) => kindOfFile(posix.basename(path))).sort(byPrecedence);
  // A collection, such as a repository of skills, has no main file at its top.
  const isCollection = !mains[0] || mains[0].includes('/');
  if (isCollection) {
    const top = { ...blankDoc('company', mainFile('company')), adrift: true };
    docs.set(top.path, top);
    byFolder.set('.', top);
  } else add(mains.shift() as string);
  for (const path of mains) {
    const [outer, folder] = around(path);
    const shelves = posix.dirname(posix.dirname(pathFrom(folder, path))).split('/');
    const kind = kindOfFile(posix.basename(path));
    const shelved =
      shelves.some((name) => kindOfFolder(name) === kind) || (isCollection && kind !== 'company');
    if (outer.kind !== 'skill' && shelved) add(path);
  }

  for (const [path, file] of files) {
    if (docs.has(path) || !/\.md$/i.test(path) || NOT_AN_AGENT.test(posix.basename(path))) continue;
    const [outer, folder] = around(path);
    const folders = posix.dirname(pathFrom(folder, path)).split('/');
    const isFlat = isFlatAgent(folders, file, {
      inCollection: isCollection,
      outer: outer.kind,
      atTop: folder === '.',
    });
    if (!isFlat) continue;
    const markdown = parseMarkdown(readText(file, path), path, warnings);
    docs.set(path, {
      ...blankDoc('agent', conventionalPath('agent', posix.parse(path).name)),
      ...markdown,
      parent: outer,
    });
  }

  // A map's iterator also visits what is added on the way.
  for (const [path, doc] of docs) {
    for (const entry of pathsNamedBy(doc)) {
      const target = resolveEntry(path, entry, spelt);
      const kind = target && (docs.get(target)?.kind ?? kindOfFile(posix.basename(target)));
      if (!target) warnings.push(`${path} names ${entry}, which is not in the package.`);
      else if (kind && kind !== 'company') doc.links.set(entry, docs.get(target) ?? add(target));
    }
  }

  for (const [path, doc] of docs)
    if (path.includes('/') && !doc.parent) [doc.parent] = around(posix.dirname(path));
  for (const [path, file] of files) {
    if (docs.has(path) || path === PAPERCLIP_SIDECAR || path === OWN_SIDECAR) continue;
    const [owner, folder] = around(path);
    owner.files.set(pathFrom(folder, path), file);
  }
  return [...docs.values()];
}

const NOT_AN_AGENT =
  /^(readme|soul|heartbeat|tools|claude|changelog|contributing|licen[cs]e|company|team|project|task|skill|agents?)\.md$/i;

/** `agents/dev.md` is an agent, as Claude Code keeps them. Deeper down, or with no such folder, it must have a name. */
function isFlatAgent(
  folders: string[],
  { bytes }: PackageFile,
  { inCollection, outer, atTop }: { inCollection: boolean; outer: Doc['kind']; atTop: boolean },
): boolean {
  if (outer === 'skill' || (outer === 'agent' && !atTop)) return false;
  if (kindOfFolder(folders.at(-1) ?? '') === 'agent') return true;
  const isNamed = /^\s*---[ \t]*\n(.*\n){0,50}?name:/.test(bytes.subarray(0, 10_000).toString());
  return (
    isNamed &&
    (folders.some((name) => kindOfFolder(name) === 'agent') || (inCollection && atTop && folders[0] === '.'))
  );
}

const pathFrom = (folder: string, path: string) => (folder === '.' ? path : path.slice(folder.length + 1));

/** Outer folders first, so that a document is known before what it holds. AGENTS.md comes before AGENT.md. */
function byPrecedence(a: string, b: string): number {
  const rank = (path: string) => DOC_KINDS.indexOf(kindOfFile(posix.basename(path)) as DocKind);
  const [folderA, folderB] = [posix.dirname(a).toLowerCase(), posix.dirname(b).toLowerCase()];
  if (folderA === folderB) return rank(a) - rank(b) || b.length - a.length;
  return a.split('/').length - b.split('/').length || (folderA < folderB ? -1 : 1);
}

function readDoc(path: string, file: PackageFile, warnings: string[]): Doc {
  const kind = kindOfFile(posix.basename(path)) as DocKind;
  const folders = posix.dirname(path).split('/');
  const standard = folders.map((name) => (kindOfFolder(name) ? name.toLowerCase() : name));
  return {
    ...blankDoc(kind, posix.join(...standard, mainFile(kind))),
    ...parseMarkdown(readText(file, path), path, warnings),
  };
}

export function blankDoc(kind: Doc['kind'], path: string): Doc {
  const nothingSaid = { head: '', front: {}, body: '', paperclip: {}, own: {} };
  return { kind, path, slug: '', name: '', ...nothingSaid, files: new Map(), links: new Map() };
}

function pathsNamedBy({ kind, front, path }: Doc): string[] {
  if (kind === 'skill') return [];
  if (listOf(front.includes).some((entry) => !textOf(entry)))
    throw new UserError(`${path}: includes must be a list of paths or addresses.`);
  const references = ['manager', 'reportsTo', 'skills', 'owner', 'assignee', 'project'];
  return [
    ...[...textsOf(front.includes), ...textsOf(front.docs)].filter((entry) => !isUrl(entry)),
    ...references.flatMap((field) => textsOf(front[field])).filter(isPath),
  ];
}

function resolveEntry(from: string, entry: string, spelt: Map<string, string>): string | undefined {
  const written = entry.normalize('NFC').replaceAll('\\', '/').toLowerCase();
  const target = posix.join(posix.dirname(from).toLowerCase(), written);
  if (leaves(target) || /^(\/|~\/|[a-z]:)/.test(written))
    throw new UserError(`${from} names ${entry}, which is outside the package.`);
  const inFolder = [...DOC_KINDS, 'agents'].map((kind) => posix.join(target, `${kind}.md`));
  const otherName = target.replace(/\/agent(s?)\.md$/, (_, plural) => (plural ? '/agent.md' : '/agents.md'));
  // Some authors write paths from the top of the package.
  return [target, ...inFolder, otherName, posix.normalize(written)]
    .map((path) => spelt.get(path))
    .find(Boolean);
}

export interface Doc extends Described {
  kind: 'company' | ItemKind;
  name: string;
  /** The other files in its folder. */
  files: Files;
  /** The document in whose folder it lies. */
  parent?: Doc;
  /** What the paths in its front matter resolve to. */
  links: Map<string, Doc>;
  /** Its path does not apply in a company package: it came from another kind of package, or elsewhere. */
  adrift?: boolean;
}

/** One markdown document, with what the two sidecars say of it. */
export interface Described extends Markdown {
  slug: string;
  path: string;
  paperclip: Dict;
  own: Dict;
}
