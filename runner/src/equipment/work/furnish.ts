import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { detectEncoding } from '@company-agents/shared/text';
import { UserError } from '../../base/errors.ts';
import { gitCredentialPaths } from '../../host/sandbox/git.ts';
import type { Clone } from '../../workspace/clone.ts';
import { changedPaths, signatureOf } from '../../workspace/file-tree.ts';
import { writeInside } from '../../workspace/files.ts';
import { lentBy } from '../../workspace/inspector.ts';
import { GitState } from '../../workspace/refs.ts';
import { EMPTY_TREE } from '../../workspace/repo.ts';
import { inspectorFor } from '../../workspace/survey.ts';
import { lendCache, runCommand } from './commands.ts';
import type { Job } from './job.ts';

const COPIED_FILE_BYTES = 64 * 1024 * 1024;
const COPIED_FILES = 1000;
/** A larger file is data, and is not searched for secrets. */
const SETTINGS_FILE_BYTES = 64 * 1024;
/** Past this many, what set-up wrote is not told apart from the work. Such files are for `.gitignore`. */
const GENERATED_FILES = 50_000;
const SECRET_SETTING =
  /^[ \t]*(?:export\s+)?["']?[\w.:/-]{0,100}(?:key|token|secret|passw(?:or)?d|pass|credential|auth|dsn)[\w.-]{0,100}["']?\s*[=:]\s*["']?([^\s"']+)/gim;
const URL_PASSWORD = /:\/\/[^\s:/@]*:([^\s/@]+)@/g;
const KEY_LINE = /^[\w+/=-]{40,}$/gm;

/** Readies a clone for its run: the sandbox's view of it, the owner's files, and the set-up command. Returns why set-up failed. */
export async function furnish(
  job: Job,
  clone: Clone,
  command: string | null | undefined,
): Promise<string | undefined> {
  const { setup, run, mirror, owner } = job;
  const { ownFolders, stores, setUp } = clone.record;
  run.workspace.ownFolders = ownFolders;
  setup.access.readable.push(...stores.flatMap(lentBy));
  if (!mirror.address) return undefined;
  setup.repository = {
    agentSettings: owner.agentSettings ?? false,
    trackedFiles: (globs) =>
      mirror.repo.changedFiles(
        EMPTY_TREE,
        clone.record.floor,
        globs.map((glob) => `:(glob)${glob}`),
      ),
  };
  // The agents of a workflow have always had the credentials, and some push for themselves.
  if (!run.grant.step?.version) setup.access.hidden.push(...gitCredentialPaths());
  lendCache(job);
  await copyOwnersFiles(job, clone);
  if (!command || command === setUp) return undefined;

  const { disposable } = clone.record;
  const before = disposable ? [] : await uncommittedIn(job, clone);
  const failure = await runCommand(job, 'set-up', command);
  const written = disposable ? [] : await uncommittedIn(job, clone);
  const earlier = new Set(before.filter((path) => !Object.hasOwn(clone.record.generated, path)));
  const generated = written.filter((path) => !earlier.has(path)).slice(0, GENERATED_FILES);
  clone.note({
    setUp: failure ? null : command,
    generated: Object.fromEntries(generated.map((path) => [path, signatureOf(clone.folder, path)])),
  });
  return failure;
}

async function uncommittedIn({ site }: Job, { folder, record }: Clone): Promise<string[]> {
  await using inspector = inspectorFor(site, folder, record);
  const { repo, index } = inspector.at(inspector.folder);
  if (!GitState.of(folder).copyIndexTo(index)) await repo.bytes(['read-tree', record.floor]);
  return await changedPaths(repo);
}

export async function copyOwnersFiles(job: Job, clone: Clone): Promise<void> {
  const {
    owner: { copy = [], from: named },
    mirror,
    run,
  } = job;
  if (!copy.length) return;
  const from = named ?? mirror.checkout;
  const where = `"repositories" in this machine's config.json`;
  if (!from) throw new UserError(`${where} names files to copy, and no "from" folder to copy them from.`);
  const [tracked] = await mirror.repo.changedFiles(
    EMPTY_TREE,
    clone.record.floor,
    copy.map((path) => `:(literal)${path}`),
  );
  if (tracked)
    throw new UserError(
      `${where} has ${tracked} copied, but the repository tracks that file. Name only files that git ignores.`,
    );

  clone.note({ copied: [...new Set([...clone.record.copied, ...copy])] });
  clone.writeGitDir();
  const files = copy.flatMap((path) => {
    const stats = statSync(join(from, path), { throwIfNoEntry: false });
    if (!stats) throw new UserError(`${where} has ${path} copied, and ${from} has no such file.`);
    return stats.isDirectory()
      ? readdirSync(join(from, path), { recursive: true, encoding: 'utf8' }).map((name) => join(path, name))
      : path;
  });
  if (files.length > COPIED_FILES)
    throw new UserError(`${where} has more than ${COPIED_FILES} files copied.`);
  for (const path of files) {
    const stats = statSync(join(from, path), { throwIfNoEntry: false });
    if (!stats?.isFile()) continue;
    if (stats.size > COPIED_FILE_BYTES)
      throw new UserError(`${path} is too large to copy: the limit is ${COPIED_FILE_BYTES} bytes.`);
    const content = readFileSync(join(from, path));
    writeInside(clone.folder, path, content);
    if (stats.mode & 0o100) chmodSync(join(clone.folder, path), 0o700);
    if (content.length > SETTINGS_FILE_BYTES) continue;
    job.copiedContents.push(content.toString().trim());
    for (const secret of secretsIn(new TextDecoder(detectEncoding(content)).decode(content)))
      run.secrets.add(secret);
  }
}

/** The values in a settings file that are credentials by their name or their shape. A port or a mode is not one. */
function secretsIn(text: string): string[] {
  const named = [SECRET_SETTING, URL_PASSWORD].flatMap((pattern) =>
    [...text.matchAll(pattern)].map(([, value = '']) => value),
  );
  return [...named, ...(text.replaceAll('\r', '').match(KEY_LINE) ?? [])].slice(0, 500);
}
