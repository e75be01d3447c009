import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDiskFull } from '../base/errors.ts';
import { GitError } from '../host/git.ts';
import type { CloneRecord } from './clone-record.ts';
import { cloneFile, excludedIn, isUnder } from './clone-record.ts';
import type { Composing, Place } from './compose.ts';
import { commitFiles, putOnTop, squash } from './compose.ts';
import type { Inspector, Site } from './inspector.ts';
import { keepLfsObject } from './lfs.ts';
import { GitState, refsUnder } from './refs.ts';
import type { Committer } from './repo.ts';
import { pathOfEntry, type Repo, removal, revisions, shownPath } from './repo.ts';
import { writeBundle } from './saved-work.ts';
import { ORIGIN, receivePack, storeAt } from './store.ts';
import type { Survey } from './survey.ts';
import { inspectorFor, survey } from './survey.ts';
import type { Flaw } from './vetting.ts';
import { vet } from './vetting.ts';

const SHOWN_FILES = 20;

export interface CaptureOptions {
  by: Committer;
  /** For a commit of the files that the agent did not commit. */
  message: string;
  secrets?: readonly string[];
  /** Where to save all of the work, as a git bundle, and the commits that the bundle may leave out. */
  bundle?: { path: string; known?: string[] };
}

export interface Captured {
  /** Stands for its files. For a clone it is in the store, and holds nothing that may not be pushed but conflict markers. */
  commit: string | undefined;
  /** The files of its main folder, which change only when one of them does. */
  tree?: string;
  /** Why the work cannot go on its branch as it is, in words for its agent. */
  problems: string[];
  /** Its only trouble is that it conflicts with its own branch. `commit` has the markers, and lacks none of its files. */
  strayed?: boolean;
  /** The branches and stashes that are in the bundle alone. */
  leftBehind: string[];
  /** The bundle and the store hold all of it, so the folder may go. */
  whole: boolean;
}

const FLAWS: Record<Flaw, string | null> = {
  markers: 'These files still have conflict markers. Resolve the conflicts',
  secret:
    "These files hold a secret of this machine's, which is never pushed. Take it out, or have git ignore them",
  pointer: 'These paths point to commits that nobody else can fetch. Put their files in this repository',
  lfs: 'These Git LFS files have no content here. Write them again',
  excluded: null,
};

export function listFiles(files: string[]): string {
  const more = files.length - SHOWN_FILES;
  return `${files.slice(0, SHOWN_FILES).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

/** Turns a workspace into a commit, and changes nothing in it. Its agent may still be at work. */
export async function capture(site: Site, folder: string, options: CaptureOptions): Promise<Captured> {
  const record = cloneFile(site.home, folder).read();
  const state = GitState.of(folder);
  if (record?.disposable || record?.moving || isUntouched(folder, record))
    return { commit: record?.floor, problems: [], leftBehind: [], whole: true };
  try {
    return await captureWith(site, folder, state, record, options);
  } catch (error) {
    if (!(error instanceof GitError) || isDiskFull(error)) throw error;
    // Its git directory is damaged. The files can be saved without it.
    return { ...(await captureWith(site, folder, undefined, record, options)), whole: false };
  }
}

/** Most runs leave no file, and then git is never started. */
export function isUntouched(folder: string, record: CloneRecord | undefined): boolean {
  const state = GitState.of(folder);
  const ours = ['.git', ...excludedIn(record)];
  if (record?.address || readdirSync(folder).some((name) => !ours.includes(name))) return false;
  const startedEmpty = !record || record.floor === record.base;
  return startedEmpty && [state.head, ...state.refs.values()].every((id) => id === record?.floor);
}

async function captureWith(
  site: Site,
  folder: string,
  state: GitState | undefined,
  record: CloneRecord | undefined,
  options: CaptureOptions,
): Promise<Captured> {
  await using inspector = inspectorFor(site, folder, record);
  const { repo } = inspector;
  const found = await survey(inspector, state, record);
  const remote = record ? publishedIn(record) : { upstream: [], published: [] };
  const work = { repo, ...options, ...remote };

  const places = [found.main, ...found.worktrees];
  let draft = record ? await trunkOf(repo, state, record) : await commitFiles(work, places.shift() as Place);
  const strayed: string[] = [];
  for (const place of places) {
    const { commit, conflicts } = await putOnTop(work, draft, place);
    draft = commit;
    strayed.push(...conflicts);
  }

  const { commit, flawed } = record
    ? await cleanUp(inspector, work, draft, record, found, options)
    : { commit: draft, flawed: [] };
  const troubles: [string | null, string[]][] = [
    [
      `You worked on a commit other than the newest of the branch ${record?.branch}, and these files conflict with it`,
      strayed,
    ],
    [
      'A merge or a rebase stopped at these files. Resolve them, and mark them with `git add`',
      found.unmerged,
    ],
    [
      'These submodules have changes, which cannot be pushed from here. Undo them, and say in your result what they need',
      found.changedSubmodules,
    ],
    [
      'These files and folders may not be read. Change their permissions, or have git ignore them',
      found.unreadable,
    ],
    ...flawed,
  ];
  const problems = troubles.flatMap(([what, files]) =>
    what && files.length ? `${what}: ${listFiles(files)}.` : [],
  );
  if (record && !remote.published.includes(commit))
    await copyToStore(repo, storeAt(site, record.stores[0] ?? ''), commit, remote.published);

  const { bundle } = options;
  const known = bundle?.known ?? (record ? [record.floor] : []);
  const leftBehind = bundle
    ? await writeBundle(repo, bundle.path, { commit, draft, state, known, ...remote })
    : [];
  const hasAllFiles = !found.changedSubmodules.length && !found.unreadable.length;
  const onlyMarkers = hasAllFiles && flawed.every(([what]) => what === FLAWS.markers || !what);
  return {
    commit,
    tree: found.main.tree,
    strayed: strayed.length > 0 && onlyMarkers,
    problems,
    leftBehind,
    whole: !found.nested && hasAllFiles,
  };
}

/** What the agent committed on the task's own branch is part of the work, even if it then looked elsewhere. */
async function trunkOf(
  repo: Repo,
  state: GitState | undefined,
  { floor, branch }: CloneRecord,
): Promise<string> {
  const tip = state?.refs.get(`refs/heads/${branch}`);
  return tip && tip !== floor && (await repo.findCommit(tip)) && (await repo.isAncestor(floor, tip))
    ? tip
    : floor;
}

function publishedIn({ stores: [store = ''], base, into, branch, floor, published }: CloneRecord) {
  const remote = refsUnder(new GitState(store, store).refs, ORIGIN);
  const upstream = [base, into, branch].flatMap((name) => (name && remote.get(`${ORIGIN}${name}`)) || []);
  return { upstream, published: [...new Set([floor, published ?? floor, ...remote.values()])] };
}

/** Leaves out of the work what may not be pushed. History that ever held such a thing becomes one commit. */
async function cleanUp(
  inspector: Inspector,
  work: Composing,
  draft: string,
  record: CloneRecord,
  { pointers }: Survey,
  { secrets = [] }: CaptureOptions,
) {
  const { repo } = work;
  const {
    floor,
    published,
    stores: [store = ''],
  } = record;
  const findings = await vet(repo, draft, {
    floor,
    published: work.published,
    secrets,
    pointers,
    isExcluded: isUnder(excludedIn(record)),
    keepLfsObject: record.lfs ? (id, scan) => keepLfsObject(inspector, store, id, scan) : undefined,
  });
  // Its files were pushed while it worked, and its own HEAD does not know of that commit.
  const trunk = published ?? floor;
  if (!findings.length && !record.squash && (trunk === floor || (await repo.isAncestor(trunk, draft))))
    return { commit: draft, flawed: [] };

  const entriesOf = async (commit: string) =>
    new Map((await repo.list(['ls-tree', '-r', '-z', commit])).map((entry) => [pathOfEntry(entry), entry]));
  const [now, before] = findings.length ? [await entriesOf(draft), await entriesOf(floor)] : [];
  const present = findings.flatMap(({ flaw, path, id }) =>
    path !== null && now?.get(path)?.includes(` ${id}\t`) && now.get(path) !== before?.get(path)
      ? { flaw, path }
      : [],
  );
  const undone = present
    .filter(({ flaw }) => flaw !== 'markers')
    .map(({ path }) => before?.get(path) ?? removal(path));
  const tree = undone.length ? await repo.editTree(draft, undone) : await repo.treeOf(draft);
  const flawed = [...Map.groupBy(present, ({ flaw }) => flaw)].map(
    ([flaw, its]): [string | null, string[]] => [
      FLAWS[flaw],
      [...new Set(its.map(({ path }) => shownPath(path)))],
    ],
  );
  return { commit: await squash(work, trunk, tree, draft), flawed };
}

/** Only content crosses from a workspace to a store, and git checks every object of it on the way in. */
export async function copyToStore(from: Repo, store: Repo, commit: string, known: string[]): Promise<void> {
  const name = await from.text(
    ['pack-objects', '--quiet', '--revs', '--window=0', join(from.dir, 'work')],
    revisions([commit], known),
  );
  await receivePack(store, join(from.dir, `work-${name}.pack`));
}
