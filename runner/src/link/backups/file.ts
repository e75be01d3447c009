import { gunzipSync, gzipSync } from 'node:zlib';
import { type Manifest, manifest, PART_BYTES } from '@company-agents/shared/contract/backups';
import { id, time } from '@company-agents/shared/contract/common';
import { epoch, keyWrap } from '@company-agents/shared/contract/keys';
import { parse, parseJson } from '@company-agents/shared/parse';
import type { Cipher } from '@company-agents/shared/sealing/cipher';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { checkStored } from '../../base/stored.ts';
import { locked } from '../../vault/passphrase.ts';
import { checkStart, LINE_BYTES, linesOf } from './lines.ts';

export const FORMAT = 'company-agents-backup';

/** The first line, and the only one in plaintext. The manifest follows, then one line for each part. */
const header = z.object({
  format: z.literal(FORMAT),
  version: z.literal(1),
  id,
  companyId: id,
  name: z.string(),
  createdAt: time,
  /** The epoch of the key that seals the other lines. */
  epoch,
  /** What each recovery kit needs to reach this backup's key. */
  kits: z.array(z.object({ id, wraps: z.array(keyWrap) })),
  /** The company's keys under a passphrase, if they were asked for. */
  keys: locked.optional(),
});
export type Header = z.output<typeof header>;

/** Each line decrypts only at its own position in its own backup. */
const place = ({ id }: Header, line: number) => ({ field: 'backup.line', ids: [id, String(line)] });

/** The lines of a backup. `readPart` returns base64. */
export async function* backupLines(
  cipher: Cipher,
  head: Header,
  contents: Manifest,
  readPart: (part: number) => Promise<string>,
): AsyncGenerator<string> {
  yield `${JSON.stringify(head)}\n`;
  yield `${await cipher.seal(contents, place(head, 2), LINE_BYTES)}\n`;
  for (let part = 0; part < contents.snapshot.parts; part++) {
    const packed = gzipSync(Buffer.from(await readPart(part), 'base64')).toString('base64');
    yield `${await cipher.seal(packed, place(head, part + 3), LINE_BYTES)}\n`;
  }
}

export async function readHeader(path: string): Promise<Header> {
  checkStart(path, FORMAT, 'backup');
  for await (const line of linesOf(path))
    return checkStored(path, header, parseJson(line, `first line of ${path}`));
  throw new UserError(`${path} is empty.`);
}

/** Decrypts every line, passes each part to `use` in base64, and returns the manifest if none is missing. */
export async function readBackup(
  path: string,
  head: Header,
  cipher: Cipher,
  use: (base64: string, part: number) => unknown = () => {},
): Promise<Manifest> {
  let contents: Manifest | undefined;
  let line = 0;
  for await (const text of linesOf(path)) {
    if (++line === 1) continue;
    const value = await cipher.open(text, place(head, line)).catch((error: Error) => {
      const cause = error.message.replace(/^.*does not open: /, '');
      throw new UserError(`Line ${line} of ${path} does not open: ${cause} Nothing was restored.`);
    });
    if (line === 2) contents = parse(manifest, value, path);
    else await use(unpack(String(value)), line - 3);
  }
  if (contents?.snapshot.parts === line - 2) return contents;
  throw new UserError(`${path} is cut short. Nothing was restored.`);
}

function unpack(packed: string): string {
  return gunzipSync(Buffer.from(packed, 'base64'), { maxOutputLength: PART_BYTES }).toString('base64');
}
