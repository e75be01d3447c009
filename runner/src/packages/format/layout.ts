import { posix } from 'node:path';
import { decodeText } from '@company-agents/shared/text';
import { UserError } from '../../base/errors.ts';
import { byKey, type Files, type PackageFile } from '../files.ts';

/** In the order that decides what a package is, where its top folder has several main files. */
export const DOC_KINDS = ['company', 'team', 'project', 'task', 'skill', 'agent'] as const;
export type DocKind = (typeof DOC_KINDS)[number];

export const PAPERCLIP_SIDECAR = '.paperclip.yaml';
export const OWN_SIDECAR = '.company-agents.yaml';

export const OWN_SCHEMA = 'company-agents/v1';

export const mainFile = (kind: DocKind): string =>
  kind === 'agent' ? 'AGENTS.md' : `${kind.toUpperCase()}.md`;

export const conventionalPath = (kind: DocKind, slug: string): string =>
  kind === 'company' ? mainFile(kind) : `${kind}s/${slug}/${mainFile(kind)}`;

export function kindOfFile(name: string): DocKind | undefined {
  const lower = name.toLowerCase();
  return DOC_KINDS.find((kind) => lower === `${kind}.md` || lower === mainFile(kind).toLowerCase());
}

export const kindOfFolder = (name: string): DocKind | undefined =>
  DOC_KINDS.find((kind) => name.toLowerCase() === `${kind}s`);

const PROSE = /\.(md|markdown|txt|ya?ml|sh|bash|py)$|(^|\/)(licen[cs]e|notice)$/i;
const RESERVED = /^(readme|soul|heartbeat|tools)\.md$/i;
/** Finder and Explorer resist a leading dot, and Notepad adds `.txt`. */
const SIDECAR = /^[._]?(?:(paperclip)|company[-_. ]?agents)\.ya?ml(\.txt)?$/i;
const SECRETS = /(^|\/)\.env(\.(?!example$|sample$|template$)[^/]*)?$/i;

/** Text as an editor on any system may have saved it, as UTF-8 with LF. */
export const readText = ({ bytes }: PackageFile, path: string): string =>
  decodeText(bytes, path).replace(/\r\n?/g, '\n');

/** Normalises a package's files, whatever system saved them. */
export function cleanFiles(files: Files, warnings: string[]): Files {
  const clean: Files = new Map();
  const spelt = new Map<string, string>();
  for (const [given, file] of byKey(files)) {
    const path = sidecarName(given) ?? given.normalize('NFC').replace(/[^/]+$/, standardName);
    const twin = spelt.get(path.toLowerCase());
    if (twin) throw new UserError(`${twin} and ${given} are one file on many systems. Remove or rename one.`);
    spelt.set(path.toLowerCase(), given);
    if (SECRETS.test(path)) warnings.push(`${path} is left out, since such a file usually holds secrets.`);
    else clean.set(path, cleanFile(path, file));
  }
  return clean;
}

function standardName(name: string): string {
  if (RESERVED.test(name)) return `${posix.parse(name).name.toUpperCase()}.md`;
  return /^licen[cs]e$/i.test(name) ? name.toUpperCase() : name;
}

function sidecarName(path: string): string | undefined {
  const [found, theirs] = path.match(SIDECAR) ?? [];
  return found && (theirs ? PAPERCLIP_SIDECAR : OWN_SIDECAR);
}

function cleanFile(path: string, file: PackageFile): PackageFile {
  if (!PROSE.test(path)) return file;
  try {
    const bytes = Buffer.from(readText(file, path));
    // Some file systems mark every file as executable.
    return { bytes, executable: file.executable && !/\.(md|txt|ya?ml)$/i.test(path) };
  } catch {
    // A file that must be parsed is rejected when it is read. Any other is kept unchanged.
    return file;
  }
}
