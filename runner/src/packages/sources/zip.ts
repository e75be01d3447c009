import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import yauzl from 'yauzl';
import { UserError } from '../../base/errors.ts';
import { checkPath, type Files } from '../files.ts';
import { checkCount, checkSize, type Entry, isLitter, readTree } from './tree.ts';

const FILE_TYPE = 0o170000;
const LINK = 0o120000;

/** The files in a zip, read into memory within a package's limits. Nothing is written to disk. */
export async function readZip(path: string): Promise<Files> {
  if (statSync(path).size > PACKAGE_LIMITS.zipBytes)
    throw new ApiError('too_large', `${path} is over the limit of ${PACKAGE_LIMITS.zipBytes / 2 ** 20} MiB.`);
  let zip: yauzl.ZipFile | undefined;
  try {
    const options = { lazyEntries: true, decodeStrings: false, autoClose: false };
    zip = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, options);
    return await readEntries(zip);
  } catch (error) {
    if (error instanceof ApiError || error instanceof UserError) throw error;
    throw new UserError(`${path} cannot be read as a zip: ${messageOf(error)}`);
  } finally {
    zip?.close();
  }
}

async function readEntries(zip: yauzl.ZipFile): Promise<Files> {
  if (zip.entryCount > PACKAGE_LIMITS.zipEntries)
    throw new ApiError(
      'too_large',
      `The zip has more than ${PACKAGE_LIMITS.zipEntries} entries, which is the limit.`,
    );
  const stored = new Map<string, yauzl.Entry>();
  for (const entry of await listEntries(zip)) {
    const name = nameOf(entry);
    if (name.endsWith('/') || isLitter(name)) continue;
    if (stored.has(checkPath(name))) throw new UserError(`The zip holds ${name} twice.`);
    if (entry.isEncrypted()) throw new UserError('The zip has a password. Unpack it, and import its folder.');
    checkCount(stored.set(name, entry).size);
  }
  // The library stops at an entry that unpacks to more than it declares.
  checkSize([...stored].map(([path, { uncompressedSize }]) => ({ path, size: uncompressedSize })));
  const open = promisify<yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip));
  const contents = new Map<string, Buffer>();
  const entries: Entry[] = [];
  for (const [path, entry] of stored) {
    const bytes = await buffer(await open(entry));
    if (crc32(bytes) !== entry.crc32) throw new UserError(`${path} is damaged in the zip.`);
    contents.set(path, bytes);
    const mode = entry.externalFileAttributes >>> 16;
    const target = (mode & FILE_TYPE) === LINK ? bytes.toString() : undefined;
    entries.push({ path, handle: path, size: bytes.length, executable: Boolean(mode & 0o100), target });
  }
  const read = async (some: Entry[]) => some.map(({ handle }) => contents.get(handle) as Buffer);
  return readTree({ names: () => [], list: async () => entries, read }, '.');
}

function listEntries(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  const entries: yauzl.Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}

/** Finder writes UTF-8 without saying so. Windows writes its own code page, and PowerShell `\` between folders. */
function nameOf({ fileName, generalPurposeBitFlag, extraFields }: yauzl.Entry): string {
  const bytes = fileName as unknown as Buffer;
  const name = isUtf8(bytes)
    ? bytes.toString()
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, bytes, extraFields, false);
  return name.replaceAll('\\', '/').replace(/^\.\/(?=.)/, '');
}
