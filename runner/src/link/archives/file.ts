import { gunzipSync, gzipSync } from 'node:zlib';
import { SEALED_COLUMNS } from '@company-agents/shared/archive';
import { type ArchivedRow, archivedRow } from '@company-agents/shared/contract/archives';
import { auditEntry, auditHead } from '@company-agents/shared/contract/audit';
import { id, time } from '@company-agents/shared/contract/common';
import { parse, parseJson } from '@company-agents/shared/parse';
import type { Cipher } from '@company-agents/shared/sealing/cipher';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { checkStored } from '../../base/stored.ts';
import type { Keyring } from '../../vault/keyring.ts';
import { checkStart, LINE_BYTES, linesOf } from '../backups/lines.ts';
import { openWebhookBody } from '../delivery-keys.ts';

export const FORMAT = 'company-agents-archive';

/** The first line, and the only one in plaintext. */
const header = z.object({ format: z.literal(FORMAT), version: z.literal(1), id, companyId: id });
export type Header = z.output<typeof header>;

/** Each later line: the start, the work, the audit entries and the end, in that order. */
const section = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('start'),
    name: z.string(),
    createdAt: time,
    before: time,
    /** The last entry of the archive before, which this one's first is chained to. */
    auditAfter: auditHead.optional(),
  }),
  z.object({ type: z.literal('work'), rows: z.array(archivedRow) }),
  z.object({ type: z.literal('audit'), entries: z.array(auditEntry.extend({ subjectId: z.string() })) }),
  z.object({ type: z.literal('end') }),
]);
export type Section = z.output<typeof section>;

/** Each line decrypts only at its own position in its own archive. */
const place = ({ id }: Header, line: number) => ({ field: 'archive.line', ids: [id, String(line)] });

export async function* archiveLines(cipher: Cipher, head: Header, sections: AsyncIterable<Section>) {
  yield `${JSON.stringify(head)}\n`;
  let line = 1;
  for await (const each of sections) {
    const packed = gzipSync(JSON.stringify(each)).toString('base64');
    yield `${await cipher.seal(packed, place(head, ++line), LINE_BYTES)}\n`;
  }
}

/** An archive on disk. Each reading of it opens every line, and fails if one is changed or missing. */
export class ArchiveFile {
  readonly path: string;
  readonly header: Header;
  readonly #keyring: Keyring;

  private constructor(path: string, head: Header, keyring: Keyring) {
    [this.path, this.header, this.#keyring] = [path, head, keyring];
  }

  static async open(path: string, keyring: Keyring): Promise<ArchiveFile> {
    checkStart(path, FORMAT, 'archive');
    for await (const line of linesOf(path)) {
      const head = checkStored(path, header, parseJson(line, `first line of ${path}`));
      if (keyring.has(head.companyId)) return new ArchiveFile(path, head, keyring);
      throw new UserError(
        `This machine lacks the key that opens ${path}. Read it on a machine of company ${head.companyId}.`,
      );
    }
    throw new UserError(`${path} is empty.`);
  }

  async *sections(): AsyncGenerator<Section> {
    const { path, header } = this;
    let [line, last] = [0, ''];
    for await (const text of linesOf(path)) {
      if (++line === 1) continue;
      const packed = await this.#cipher.open(text, place(header, line)).catch((error: Error) => {
        throw new UserError(
          `Line ${line} of ${path} does not open: ${error.message.replace(/^.*does not open: /, '')}`,
        );
      });
      const json = gunzipSync(Buffer.from(String(packed), 'base64'), { maxOutputLength: 4 * LINE_BYTES });
      const each = parse(section, JSON.parse(json.toString()), `line ${line} of ${path}`);
      last = each.type;
      yield each;
    }
    if (last !== 'end') throw new UserError(`${path} is cut short.`);
  }

  async start() {
    for await (const each of this.sections()) if (each.type === 'start') return each;
    throw new UserError(`${this.path} has no start.`);
  }

  async *rows(): AsyncGenerator<ArchivedRow> {
    for await (const each of this.sections()) if (each.type === 'work') yield* each.rows;
  }

  async *entries() {
    for await (const each of this.sections()) if (each.type === 'audit') yield* each.entries;
  }

  /** A row in plaintext. A field that does not open is left as it is, and named in `unreadable`. */
  async opened({ table, row }: ArchivedRow): Promise<Record<string, unknown>> {
    const opened: Record<string, unknown> = { ...row };
    for (const [column, value] of Object.entries(row)) {
      const [field, ...boundTo] = SEALED_COLUMNS[`${table}.${column}`] ?? [];
      if (typeof value !== 'string') continue;
      try {
        if (field)
          opened[column] = await this.#cipher.open(value, {
            field,
            ids: boundTo.map((key) => String(row[key])),
          });
        if (column !== 'sealed_body') continue;
        const binding = { companyId: this.header.companyId, workflowRunId: String(row.id) };
        opened[column] = await openWebhookBody(this.#keyring, binding, value);
      } catch {
        opened.unreadable = [...((opened.unreadable as string[]) ?? []), column];
      }
    }
    return opened;
  }

  get #cipher(): Cipher {
    return this.#keyring.cipher(this.header.companyId);
  }
}
