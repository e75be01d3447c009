import { closeSync, createWriteStream, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Call, Result } from '@company-agents/shared/api/routes';
import { PieceDigest } from '@company-agents/shared/archive';
import type { Archive } from '@company-agents/shared/contract/archives';
import type { AuditEntry, AuditHead, AuditVerdict } from '@company-agents/shared/contract/audit';
import { newId } from '@company-agents/shared/contract/common';
import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { UserError } from '../../base/errors.ts';
import type { Keyring } from '../../vault/keyring.ts';
import { checkHistory, readArchivedHead, readEntries } from '../audit/check.ts';
import { ArchiveFile, archiveLines, FORMAT, type Section } from './file.ts';

/** About how many audit entries one transaction removes. */
const ENTRIES_AT_ONCE = 10_000;

export interface ArchiveParts {
  call: Call;
  keyring: Keyring;
  /** Checks the company's audit log against all that this machine knows of it. */
  verifyAudit(): Promise<AuditVerdict>;
}

/**
 * Moves the work that ended before a time, and the audit entries from before it, to a new file. Nothing leaves the
 * company until the file is on disk and has been read back. It returns nothing if there was nothing to move.
 */
export async function createArchive(parts: ArchiveParts, path: string, before: string) {
  const { call, keyring } = parts;
  const { id: companyId, name } = await call('companies.get', {});
  const { ok, head, problems } = await parts.verifyAudit();
  if (!ok || !head)
    throw new UserError(`Nothing was archived, as the audit log is not whole. ${problems[0]?.message}`);
  const auditAfter = await readArchivedHead(call);
  const start = { type: 'start', name, createdAt: new Date().toISOString(), before, auditAfter } as const;
  const header = { format: FORMAT, version: 1, id: newId(), companyId } as const;

  const draft = `${path}.${header.id.slice(0, 8)}.partial`;
  try {
    await pipeline(
      archiveLines(keyring.cipher(companyId), header, readSections(call, start)),
      createWriteStream(draft, { mode: 0o600, flags: 'wx', flush: true }),
    );
    const file = await ArchiveFile.open(draft, keyring);
    const { rows, auditHead } = await verifyArchive(file);
    if (!rows && !auditHead) return undefined;
    if (auditHead) await checkLeadsTo(call, companyId, auditHead, head);
    renameSync(draft, path);
    syncFolder(dirname(path));
  } finally {
    rmSync(draft, { force: true });
  }

  try {
    return { path, ...(await removeArchived(call, await ArchiveFile.open(path, keyring), before)) };
  } catch (error) {
    throw new UserError(
      `${messageOf(error)} Keep ${path}: some of what it holds may have left the company. The next archive takes the rest.`,
    );
  }
}

/** Reads a whole archive, and checks that its audit entries are one chain. */
export async function verifyArchive(file: ArchiveFile) {
  const { type: _, ...start } = await file.start();
  const counts = { tasks: 0, rows: 0, auditEntries: 0 };
  async function* entries() {
    for await (const each of file.sections()) {
      if (each.type === 'audit') yield* each.entries;
      if (each.type !== 'work') continue;
      counts.rows += each.rows.length;
      counts.tasks += each.rows.filter(({ table }) => table === 'tasks').length;
    }
  }
  const { id, companyId } = file.header;
  const evidence = { companyId, remembered: [], signatures: [], archived: start.auditAfter };
  const { entries: auditEntries, head: auditHead, problems } = await checkHistory(entries(), evidence);
  if (auditEntries && problems[0])
    throw new UserError(`The audit entries in ${file.path} are not whole. ${problems[0].message}`);
  return { id, companyId, ...start, ...counts, auditEntries, auditHead };
}

async function* readSections(call: Call, start: Section & { type: 'start' }): AsyncGenerator<Section> {
  const { before, auditAfter } = start;
  yield start;
  for (let after: string | undefined | null; after !== null; ) {
    const { rows, next }: Result<'archives.readWork'> = await call('archives.readWork', {
      query: { before, after },
    });
    if (rows.length) yield { type: 'work', rows };
    after = next;
  }
  // An entry is taken only once a later millisecond has one: the log is cut between commands, and keeps its newest.
  let [entries, sameTime]: [AuditEntry[], AuditEntry[]] = [[], []];
  for await (const entry of readEntries(call, auditAfter?.seq)) {
    if (entry.at !== sameTime[0]?.at) [entries, sameTime] = [entries.concat(sameTime), []];
    while (entries.length > LIMITS.pageSize)
      yield { type: 'audit', entries: entries.splice(0, LIMITS.pageSize) };
    if (entry.at >= before) break;
    sameTime.push(entry);
  }
  if (entries.length) yield { type: 'audit', entries };
  yield { type: 'end' };
}

/** The entries in the file are the verified ones only if the log goes on from the last of them to the verified head. */
async function checkLeadsTo(call: Call, companyId: string, archived: AuditHead, verified: AuditHead) {
  const evidence = { companyId, archived, remembered: [verified], signatures: [] };
  const [problem] = (await checkHistory(readEntries(call, archived.seq), evidence)).problems;
  if (problem)
    throw new UserError(`Nothing was archived, as the audit log changed meanwhile. ${problem.message}`);
}

/** The digests come from the file, so the company gives up only what is known to be in it. */
async function removeArchived(call: Call, file: ArchiveFile, before: string) {
  const fixed = { id: file.header.id, file: basename(file.path), before };
  let archive: Archive | undefined;
  let keptPieces = 0;
  const remove = async (pieces: { piece: string; digest: string }[], head?: AuditHead) => {
    const answer = await call('archives.remove', {
      body: { ...fixed, pieces, audit: head && { ...head, head } },
    });
    [archive, keptPieces] = [answer, keptPieces + answer.keptPieces];
  };

  const pieces: { piece: string; digest: string }[] = [];
  for await (const piece of digestsOf(file))
    if (pieces.push(piece) === LIMITS.archivePieces) await remove(pieces.splice(0));

  let [last, waiting]: [AuditEntry | undefined, number] = [undefined, 0];
  for await (const entry of file.entries()) {
    if (last && ++waiting >= ENTRIES_AT_ONCE && entry.at !== last.at) {
      await remove([], { seq: last.seq, hash: last.hash });
      waiting = 0;
    }
    last = entry;
  }
  await remove(pieces, last && { seq: last.seq, hash: last.hash });
  return { ...(archive as Archive), keptPieces };
}

async function* digestsOf(file: ArchiveFile) {
  let current: { piece: string; digest: PieceDigest } | undefined;
  for await (const row of file.rows()) {
    if (current && current.piece !== row.piece) yield { ...current, digest: current.digest.finish() };
    if (current?.piece !== row.piece) current = { piece: row.piece, digest: new PieceDigest() };
    current.digest.add(row);
  }
  if (current) yield { ...current, digest: current.digest.finish() };
}

/** Until its folder is on disk too, a power cut can take a new file's name away. Windows has no such call. */
function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const folder = openSync(path, 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}
