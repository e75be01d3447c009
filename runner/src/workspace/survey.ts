import { existsSync, readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { gitUrl, localPathOf } from '@company-agents/shared/repositories';
import type { CloneRecord } from './clone-record.ts';
import { excludedIn, isUnder } from './clone-record.ts';
import type { Place } from './compose.ts';
import { rewritesIn } from './compose.ts';
import { POINTER_MODE, treeOfFiles } from './file-tree.ts';
import { readInside } from './files.ts';
import type { Site, WorkingFolder } from './inspector.ts';
import { Inspector } from './inspector.ts';
import { GitState, refsUnder } from './refs.ts';
import { nulList, type Repo, shownPath } from './repo.ts';

/** A workspace as its agent left it: the files of its main folder and of each linked worktree. */
export interface Survey {
  main: Place & { at: WorkingFolder };
  worktrees: (Place & { folder: string })[];
  unmerged: string[];
  unreadable: string[];
  /** Submodules with changes that cannot be pushed. */
  changedSubmodules: string[];
  /** `COMMIT PATH` of each submodule's commit that others can fetch. */
  pointers: Set<string>;
  /** It holds another repository, whose history a saved copy would lack. */
  nested: boolean;
}

export const inspectorFor = (
  site: Site,
  folder: string,
  record: CloneRecord | undefined,
  readable: string[] = [],
) =>
  new Inspector(site, folder, {
    stores: record?.stores,
    lfs: record?.lfs,
    excluded: excludedIn(record),
    readable,
  });

/** With no `state`, the workspace's own git directory is ignored, as when it is damaged. */
export async function survey(
  inspector: Inspector,
  state: GitState | undefined,
  record: CloneRecord | undefined,
): Promise<Survey> {
  const { repo, folder: root } = inspector;
  const found = {
    unmerged: [] as string[],
    unreadable: [] as string[],
    changedSubmodules: [] as string[],
    pointers: new Set<string>(),
    nested: false,
  };
  if (state) inspector.borrowFrom(state);
  const linked = (state?.worktrees ?? []).filter(({ folder }) => folder !== root);
  const existing = async (id: string | undefined) => (id && id !== record?.floor ? repo.findCommit(id) : id);

  async function placeAt(folder: string, own: GitState | undefined) {
    const at = inspector.at(folder);
    const inner = linked.map((each) => relative(folder, each.folder).replaceAll(sep, '/')).filter(Boolean);
    const [head, mergeHead] = [await existing(own?.head), await existing(own?.mergeHead)];
    const { tree, unmerged, nested, unreadable } = await treeOfFiles(at, own, head, {
      isExcluded: isUnder([...excludedIn(record), ...inner]),
      floor: record?.floor,
      generated: folder === root ? record?.generated : undefined,
      async pointerAt(path, recorded) {
        const ignored = async () =>
          (await at.repo.maybe(['check-ignore', '--no-index', '-z', '--stdin'], nulList([path]))) !==
          undefined;
        // With no branch to spoil, an ignored repository stays the pointer that its agent committed.
        if (!record) {
          found.nested = true;
          return (await ignored()) ? recorded : undefined;
        }
        const { commit, changed } = await judgeSubmodule(
          inspector,
          at,
          record.floor,
          shownPath(path),
          recorded,
        );
        if (changed) found.changedSubmodules.push(shownPath(path));
        if (commit) found.pointers.add(`${commit} ${path}`);
        return commit;
      },
    });
    found.unmerged.push(...unmerged);
    found.unreadable = found.unreadable.concat(unreadable);
    found.nested ||= nested;
    const historyLost = !state?.refs.has(`refs/heads/${record?.branch}`);
    return { at, folder, tree, head, mergeHead, historyLost, rewrites: own ? rewritesIn(own) : [] };
  }

  const main = await placeAt(root, state);
  const worktrees = [];
  for (const { folder, state: own } of linked) worktrees.push(await placeAt(folder, own));
  return { main, worktrees, ...found };
}

/** The commit to record for a repository at `path`, if it is a submodule. `changed` says that it holds more than that commit. */
async function judgeSubmodule(
  inspector: Inspector,
  at: WorkingFolder,
  floor: string,
  path: string,
  recorded: string,
): Promise<{ commit?: string; changed?: boolean }> {
  const { repo } = inspector;
  const [mode, , before] = (await repo.text(['ls-tree', floor, '--', `:(literal)${path}`])).split(/\s/);
  const earlier = mode === POINTER_MODE ? before : undefined;
  const folder = join(at.folder, path);
  const state = GitState.of(inspector.folder, folder);
  // One that was never checked out has only its pointer, which may have come in by a merge.
  if (!existsSync(join(folder, '.git'))) {
    const filled = existsSync(folder) && readdirSync(folder).length > 0;
    return filled ? { commit: earlier, changed: Boolean(earlier) } : { commit: earlier && recorded };
  }

  inspector.borrowFrom(state);
  const head = state.head && (await repo.findCommit(state.head));
  const remote = [...refsUnder(state.refs, 'refs/remotes/').values(), ...(earlier ? [earlier] : [])];
  const isFetchable = async (commit: string) =>
    (await repo.findCommit(commit)) && !(await repo.commitsBetween(remote, commit)).length;
  if (head && (await isFetchable(head)) && (earlier || (await isDeclared(at, path)))) {
    const rules = { isExcluded: () => false, pointerAt: async (_: string, id: string) => id };
    const { tree } = await treeOfFiles(inspector.at(folder), state, head, rules);
    // A merge moves the pointer and leaves the submodule's own HEAD behind.
    const moved = head === earlier && recorded !== earlier && (await isFetchable(recorded));
    if (tree === (await repo.treeOf(head))) return { commit: moved ? recorded : head };
  }
  return { commit: earlier, changed: Boolean(earlier) };
}

/** Whether `.gitmodules` names it, with an address that other machines can reach. */
async function isDeclared({ repo, folder }: WorkingFolder, path: string): Promise<boolean> {
  const file = readInside(folder, '.gitmodules', 1024 * 1024);
  const declared = file ? await parseSubmodules(repo, file).catch(() => []) : [];
  return declared.some(
    (each) => each.path === path && gitUrl.safeParse(each.url).success && !localPathOf(each.url),
  );
}

export async function parseSubmodules(
  repo: Repo,
  gitmodules: Buffer,
): Promise<{ path: string; url: string }[]> {
  const listed = await repo.list(['config', '--file', '-', '--no-includes', '--list', '-z'], gitmodules);
  const values = new Map(listed.map((entry) => shownPath(entry).split('\n', 2) as [string, string]));
  return [...values].flatMap(([key, path]) => {
    const url = /^submodule\..*\.path$/.test(key) && values.get(key.replace(/path$/, 'url'));
    return url ? { path, url } : [];
  });
}
