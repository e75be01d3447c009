import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { isOutage, messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { Grant } from '@company-agents/shared/wire/grant';
import type { Notify } from '../../base/notices.ts';
import type { Home } from '../../base/paths.ts';
import type { Plane } from '../../link/plane.ts';
import { type Files, textFile } from '../../packages/files.ts';
import { CORE_SKILL, describeSource, SKILL_FILE } from '../../packages/format/skills.ts';
import { fetchReference } from '../../packages/sources/skill-references.ts';
import { readFiles } from '../../packages/stored-files.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import { DOCUMENTS, writeInside } from '../../workspace/files.ts';

/** Files by owner and revision, oldest first. They are kept in memory, so no plaintext outlives a run on disk. */
const cache = new Map<string, { files: Files; bytes: number }>();

export interface LibraryAccess {
  home: Home;
  plane: Plane;
  notify: Notify;
}

/** Writes an agent's skills and documents into its workspace. */
export async function installLibrary(library: LibraryAccess, setup: RunSetup, run: RunHandle): Promise<void> {
  const { skills, agent, documentsRevision } = run.grant;
  const wanted = skills.filter(({ slug }) => slug !== CORE_SKILL);
  const folders = await Promise.all(
    wanted.map(async (skill) => ({ slug: skill.slug, files: await filesOf(library, run, skill) })),
  );
  const documents = documentsRevision
    ? await stored(library.plane, run.companyId, agent.id, documentsRevision)
    : undefined;
  if (run.ending) return;
  for (const { slug, files } of folders) write(run, `skills/${slug}`, files);
  if (!documents) return;
  write(run, DOCUMENTS, documents);
  const names = [...documents.keys()].slice(0, 50).map((path) => `- \`${path}\``);
  setup.instructions.push(
    `## Your documents\n\nThese came with your instructions, and are in \`${run.workspace.contextFolder}/${DOCUMENTS}/\`. Read them before you start.\n\n${names.join('\n')}`,
  );
}

async function filesOf(
  library: LibraryAccess,
  run: RunHandle,
  { id, slug, source, revision }: Grant['skills'][number],
): Promise<Files> {
  const files = await stored(library.plane, run.companyId, id, revision);
  if (!source) return files;
  try {
    const fetch = () => fetchReference(library.home, slug, source);
    return new Map([...files, ...(await (source.commit ? cached(JSON.stringify(source), fetch) : fetch()))]);
  } catch (error) {
    if (!isOutage(error)) throw error;
    const warning = `The skill ${slug} could not be fetched from ${describeSource(source)}, so this run has only its stub. ${messageOf(error)}`;
    run.log.write('system', warning);
    library.notify('warn', warning);
    const note =
      '\nThe content of this skill could not be fetched. Say so in your result if you needed it.\n';
    return new Map([...files, [SKILL_FILE, textFile(`${files.get(SKILL_FILE)?.bytes ?? ''}${note}`)]]);
  }
}

function stored(plane: Plane, companyId: string, ownerId: string, revision: string): Promise<Files> {
  return cached(`${companyId} ${ownerId} ${revision}`, () => readFiles(plane.callsIn(companyId), ownerId));
}

async function cached(key: string, read: () => Promise<Files>): Promise<Files> {
  const files = cache.get(key)?.files ?? (await read());
  cache.delete(key);
  cache.set(key, { files, bytes: [...files.values()].reduce((sum, { bytes }) => sum + bytes.length, 0) });
  let total = [...cache.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  for (const [oldest, { bytes }] of cache) {
    if (total <= LIMITS.skillCacheBytes) break;
    cache.delete(oldest);
    total -= bytes;
  }
  return files;
}

function write({ workspace }: RunHandle, folder: string, files: Files): void {
  for (const [path, { bytes, executable }] of files) {
    const file = join(workspace.contextFolder, folder, path);
    writeInside(workspace.path, file, bytes);
    if (executable) chmodSync(join(workspace.path, file), 0o700);
  }
}
