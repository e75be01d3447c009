import { createWriteStream, existsSync, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { Call } from '@company-agents/shared/api/routes';
import { AUDIT_FORMAT } from '@company-agents/shared/audit/chain';
import {
  type AuditEntry,
  auditEntry,
  auditHead,
  auditSignature,
} from '@company-agents/shared/contract/audit';
import { id } from '@company-agents/shared/contract/common';
import { toCsv } from '@company-agents/shared/csv';
import { parse, parseJson } from '@company-agents/shared/parse';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { readLines } from '../../base/text-lines.ts';
import { checkHistory, readArchivedHead, readEntries } from './check.ts';

const LINE_CHARS = 4 * 1024 * 1024;
const COLUMNS = ['seq', 'at', 'actorType', 'actorId', 'action', 'subjectId', 'details', 'hash'];

/** The first line of an export. Each line after it is an entry. */
const header = z.object({
  format: z.literal(AUDIT_FORMAT),
  companyId: id,
  signatures: z.array(auditSignature),
  /** The entries start after this one. */
  archived: auditHead.optional(),
});

/** A hash covers the subject exactly as it was written. */
const exportedEntry = auditEntry.extend({ subjectId: z.string() });

/** Streams the log to a new file, or to stdout, and returns the number of entries. */
export async function writeExport(
  call: Call,
  companyId: string,
  format: 'jsonl' | 'json' | 'csv',
  path?: string,
): Promise<number> {
  if (path && existsSync(path)) throw new UserError(`${path} exists. Give --out a new file.`);
  const signatures = await call('audit.signatures', {});
  const first = { format: AUDIT_FORMAT, companyId, signatures, archived: await readArchivedHead(call) };
  let count = 0;
  async function* chunks() {
    yield { jsonl: `${JSON.stringify(first)}\n`, json: '[', csv: toCsv([COLUMNS]) }[format];
    for await (const entry of readEntries(call)) {
      if (format === 'csv') yield csvRow(entry);
      else yield `${format === 'json' && count ? ',' : ''}${JSON.stringify(entry)}\n`;
      count++;
    }
    if (format === 'json') yield ']\n';
  }
  if (!path) return pipeline(chunks, process.stdout, { end: false }).then(() => count);
  // A partial export must not be mistaken for a complete one.
  const draft = `${path}.${crypto.randomUUID()}.tmp`;
  try {
    await pipeline(chunks, createWriteStream(draft, { flags: 'wx', mode: 0o600 }));
    await rename(draft, path);
  } catch (error) {
    throw new UserError(
      `Could not write ${path}: ${(error as NodeJS.ErrnoException).message.replace(draft, path)}`,
    );
  } finally {
    await rm(draft, { force: true });
  }
  return count;
}

/** Only the heading row keeps its byte-order mark. */
function csvRow({ seq, at, actor, action, subjectId, details, hash }: AuditEntry): string {
  return toCsv([[seq, at, actor.type, actor.id, action, subjectId, JSON.stringify(details), hash]]).slice(1);
}

/** Checks an export by itself. Whether its keys are the company's is for the reader to compare. */
export async function checkExport(path: string) {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UserError(`There is no file ${path}.`);
  const lines = readLines(path, LINE_CHARS);
  const first = (await lines.next()).value ?? '';
  if (!first.includes(AUDIT_FORMAT))
    throw new UserError(`${path} is not an audit export in the jsonl format (${AUDIT_FORMAT}).`);
  const { companyId, signatures, archived } = parse(
    header,
    parseJson(first, `first line of ${path}`),
    `first line of ${path}`,
  );
  async function* entries() {
    let number = 1;
    for await (const line of lines) {
      const where = `line ${++number} of ${path}`;
      if (line.trim()) yield parse(exportedEntry, parseJson(line, where), where);
    }
  }
  const { misfits: _, ...verdict } = await checkHistory(entries(), {
    companyId,
    signatures,
    archived,
    remembered: [],
  });
  return { ...verdict, signers: signatures.map(({ deviceId, publicKey }) => ({ deviceId, publicKey })) };
}
