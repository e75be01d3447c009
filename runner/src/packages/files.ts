import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { type InlineFiles, PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { UserError } from '../base/errors.ts';

export interface PackageFile {
  bytes: Buffer;
  executable?: boolean;
}

/** By relative path, with forward slashes. */
export type Files = Map<string, PackageFile>;

const PART_CHARS = 320 * 1024;
const ARCHIVE_VERSION = 1;

export const textFile = (text: string): PackageFile => ({ bytes: Buffer.from(text) });

export const byKey = <Value>(entries: Iterable<[string, Value]>): [string, Value][] =>
  [...entries].sort(([a], [b]) => (a < b ? -1 : 1));

/** The files under a folder, by their paths from it. */
export function filesUnder(files: Files, folder: string): Files {
  if (folder === '.') return files;
  const inside = [...files].filter(([path]) => path.startsWith(`${folder}/`));
  return new Map(inside.map(([path, file]) => [path.slice(folder.length + 1), file]));
}

export function checkPath(path: string): string {
  const parts = path.split('/');
  if (/^[a-z]:|[\\\p{Cc}]/iu.test(path) || parts.some((part) => ['', '.', '..'].includes(part)))
    throw new UserError(`${JSON.stringify(path)} is not a plain path inside the package.`);
  if (path.length > PACKAGE_LIMITS.pathChars || parts.length > PACKAGE_LIMITS.folderDepth) {
    const { pathChars, folderDepth } = PACKAGE_LIMITS;
    throw new UserError(`${path} is over the limit of ${pathChars} characters or ${folderDepth} folders.`);
  }
  return path;
}

export function toInline(files: Files): InlineFiles {
  const entries = byKey(files).map(([path, { bytes, executable }]) => {
    const encoding = isUtf8(bytes) && !bytes.includes(0) ? 'utf8' : 'base64';
    const data = bytes.toString(encoding);
    return [
      path,
      encoding === 'utf8' && !executable ? data : { encoding, data, ...(executable && { executable }) },
    ];
  });
  return Object.fromEntries(entries);
}

export function fromInline(inline: InlineFiles): Files {
  return new Map(
    Object.entries(inline).map(([path, file]) => [
      checkPath(path.replaceAll('\\', '/').replace(/^\.\//, '')),
      typeof file === 'string'
        ? textFile(file)
        : { bytes: Buffer.from(file.data, file.encoding), executable: file.executable },
    ]),
  );
}

/** The parts of a file set. Gzip's checksum also shows if one is dropped, moved or of another revision. */
export function pack(files: Files): string[] {
  if (!files.size) return [];
  const archive = gzipSync(JSON.stringify({ version: ARCHIVE_VERSION, files: toInline(files) }));
  const text = archive.toString('base64');
  const count = Math.ceil(text.length / PART_CHARS);
  return Array.from({ length: count }, (_, n) => text.slice(n * PART_CHARS, (n + 1) * PART_CHARS));
}

export function unpack(parts: string[]): Files {
  if (!parts.length) return new Map();
  // A control character takes six bytes in JSON.
  const json = gunzipSync(Buffer.from(parts.join(''), 'base64'), {
    maxOutputLength: 7 * PACKAGE_LIMITS.bytes,
  });
  const archive = JSON.parse(json.toString());
  if (archive.version !== ARCHIVE_VERSION)
    throw new UserError('These files were stored by a newer company-agents. Upgrade this machine.');
  return fromInline(archive.files);
}

export function digestOf(files: Files): string {
  const hash = createHash('sha256');
  for (const [path, { bytes, executable }] of byKey(files))
    hash.update(`${path}\0${bytes.length}\0${Boolean(executable)}\0`).update(bytes);
  return hash.digest('hex');
}

export const leaves = (path: string): boolean => /^(\.\.(\/|$)|\/|[a-z]:)/i.test(path);

export function insideRepository(path = ''): string {
  const normal = posix.normalize(path).replace(/\/$/, '') || '.';
  if (leaves(normal)) throw new UserError(`The path ${path} leaves the repository.`);
  return normal;
}
