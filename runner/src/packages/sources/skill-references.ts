import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { SkillSource } from '@company-agents/shared/contract/skills';
import { isOutage, messageOf } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import type { Home } from '../../base/paths.ts';
import type { Files, PackageFile } from '../files.ts';
import { cleanFiles, readText } from '../format/layout.ts';
import { describeSource, referenceOf, SKILL_FILE, skillFolder, sourcesOf } from '../format/skills.ts';
import { dictOf, parseMarkdown } from '../format/yaml.ts';
import { githubUrl } from './address.ts';
import { openCommit } from './git.ts';
import { checkSize, readTree, type Tree } from './tree.ts';

/** How long a branch's head, or a failure to reach a repository, is cached. */
const REMEMBER_MS = 60_000;

const commits = new Map<string, ReturnType<typeof openCommit>>();

/**
 * A referenced skill's folder. Fails as `unavailable` if git cannot get it, and with a `UserError`
 * if what it got is not what the reference promised.
 */
export async function fetchReference(home: Home, slug: string, source: SkillSource): Promise<Files> {
  const { tree, commit } = await openOnce(home, source);
  const what = `The skill ${slug}, from ${describeSource(source)},`;
  if (source.commit && !commit?.startsWith(source.commit.toLowerCase()))
    throw new UserError(`${what} is not at its commit. It is not used.`);
  const namesFile = /\.md$/i.test(source.path);
  const folder = namesFile ? posix.dirname(source.path) : source.path;
  const name = namesFile ? posix.basename(source.path) : SKILL_FILE;
  const main = await readMain(tree, folder, name);
  if (!main) throw new UserError(`${what} has no ${posix.join(folder, name)}.`);
  verify(what, source, main.bytes);

  // A hash covers only the main file. The other files are verified by the commit, if there is one.
  const vouched = source.commit || !(source.sha256 || source.blob);
  const beside: Files =
    vouched && /^skill\.md$/i.test(name) ? await readBeside(tree, folder, source) : new Map();
  for (const path of beside.keys()) if (/^skill\.md$/i.test(path)) beside.delete(path);
  return cleanFiles(beside.set(SKILL_FILE, main), []);
}

function openOnce(home: Home, { repo, commit, ref }: SkillSource) {
  const key = `${repo} ${commit ?? ref}`;
  const known = commits.get(key);
  if (known) return known;
  const opening = openCommit(home, { url: githubUrl(repo), ref: commit ?? ref ?? undefined, path: '.' });
  commits.set(key, opening);
  const forget = () => setTimeout(() => commits.delete(key), REMEMBER_MS).unref();
  opening.then(forget, forget);
  return opening;
}

/** Makes the next fetch ask git again, for a person who has just got their network back. */
export const forgetFetches = (): void => commits.clear();

async function readMain(tree: Tree, folder: string, name: string): Promise<PackageFile | undefined> {
  const entry = (await tree.list(folder)).find(
    ({ path, target }) => !target && path.toLowerCase() === name.toLowerCase(),
  );
  if (!entry) return undefined;
  checkSize([entry]);
  const [bytes] = await tree.read([entry]);
  return bytes && { bytes };
}

function readBeside(tree: Tree, folder: string, { kind }: SkillSource): Promise<Files> {
  return readTree(tree, folder).catch((error) => {
    // Only the file was asked for, and its folder may be a whole repository.
    if (kind === 'github-file') return new Map();
    throw error;
  });
}

function verify(what: string, { sha256, blob }: SkillSource, bytes: Buffer): void {
  const checks = [
    ['sha256', sha256, createHash('sha256').update(bytes).digest('hex')],
    ['blob', blob, createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex')],
  ] as const;
  for (const [name, promised, actual] of checks) {
    if (promised && promised.toLowerCase() !== actual)
      throw new UserError(
        `${what} does not match its ${name}: expected ${promised}, got ${actual}. It is not used.`,
      );
  }
}

/** A skill's folder with its reference replaced by the content, and its attribution kept. */
export async function vendored(
  home: Home,
  { slug, source }: { slug: string; source: SkillSource | null },
  stubFiles: Files,
  warnings: string[],
): Promise<Files> {
  if (!source) return stubFiles;
  const read = (files: Files) =>
    parseMarkdown(readText(files.get(SKILL_FILE) as PackageFile, slug), `${slug}/${SKILL_FILE}`);
  try {
    const files = await fetchReference(home, slug, source);
    const [stub, upstream] = [read(stubFiles), read(files)];
    const reference = referenceOf(stub);
    const sources = sourcesOf(stub.front).map((each) =>
      each === reference || each.usage === 'referenced' ? { ...each, usage: 'vendored' } : each,
    );
    const metadata = { ...dictOf(stub.front.metadata), ...dictOf(upstream.front.metadata), sources };
    if (!source.license)
      warnings.push(`The skill ${slug} is copied in, but names no licence. Check that you may share it.`);
    const { name, slug: stated, key } = stub.front;
    const front = { ...stub.front, ...upstream.front, name, slug: stated, key, metadata };
    return skillFolder(upstream, new Map([...stubFiles, ...files]), front);
  } catch (error) {
    if (!isOutage(error)) throw error;
    warnings.push(`The skill ${slug} stays a reference, since it cannot be fetched: ${messageOf(error)}`);
    return stubFiles;
  }
}
