import { accessSync, constants, existsSync, lstatSync } from 'node:fs';
import { errorCode } from '../base/errors.ts';
import { isRealFolder } from './files.ts';
import type { WorkingFolder } from './inspector.ts';
import type { GitState } from './refs.ts';
import { gitPath, nulList, pathOfEntry, type Repo, removal, shownPath } from './repo.ts';

export const POINTER_MODE = '160000';
const EMPTY_BLOB = 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391';
const DEEPEST_NESTING = 20;
/** Git only warns of such a folder, and lists none of its files. */
const CLOSED_FOLDER = /could not open directory '(.*?)': Permission denied$/gms;
const ENTRY = /^(\S) (\d+) (\w+) (\d)\t(.*)$/s;

export interface FileRules {
  /** Whether a path is never part of the work. Such a file stays only as `floor` has it. */
  isExcluded(path: string): boolean;
  floor?: string;
  /** The files that the set-up command wrote. They are left out for as long as nobody touches them. */
  generated?: Record<string, string>;
  /** The commit to record for a repository inside the folder. With none, its files are recorded instead. */
  pointerAt(path: string, recorded: string): Promise<string | undefined>;
}

export interface FileTree {
  tree: string;
  /** The files that git marked as conflicting, and that nobody has touched since. */
  unmerged: string[];
  /** It holds another repository, whose files are in the tree and whose history is not. */
  nested: boolean;
  /** The files and folders that the runner may not read. The tree has them as the index did, or not at all. */
  unreadable: string[];
}

/** Records the files of a working folder as they are, whatever its own index says. It leaves `at.index` matching them. */
export async function treeOfFiles(
  at: WorkingFolder,
  state: GitState | undefined,
  head: string | undefined,
  rules: FileRules,
): Promise<FileTree> {
  const { repo, folder } = at;
  // Its index says which ignored files are tracked, and spares reading the files that have not changed.
  if (!state?.copyIndexTo(at.index)) await repo.bytes(['read-tree', head ?? rules.floor ?? '--empty']);
  const entries = (await repo.list(['ls-files', '--stage', '-v', '-z'])).map((line) => {
    const [, tag = '', mode = '', id = '', stage = '', path = ''] = line.match(ENTRY) ?? [];
    return { tag, mode, id, stage, path };
  });

  const edits: string[] = [];
  const pointers = new Set<string>();
  let nested = false;
  for (const { tag, mode, id, stage, path } of entries) {
    const holdsRepository = mode === POINTER_MODE && isRealFolder(pathIn(folder, path));
    if (rules.isExcluded(path)) edits.push(removal(path));
    else if (holdsRepository) {
      const pointer = await rules.pointerAt(path, id);
      edits.push(removal(path), pointer ? `${mode} ${pointer}\t${path}` : placeholderIn(path));
      if (pointer) pointers.add(path);
      else nested = true;
    }
    // Writing an entry anew clears the marks that tell git not to look at its file.
    else if (stage !== '0' || /[a-z]/.test(tag) || (tag === 'S' && existsSync(pathIn(folder, path))))
      edits.push(removal(path), `${mode} ${id}\t${path}`);
  }
  if (rules.floor && entries.some(({ path }) => rules.isExcluded(path))) {
    const kept = await repo.list(['ls-tree', '-r', '-z', rules.floor]);
    edits.push(...kept.filter((entry) => rules.isExcluded(pathOfEntry(entry))));
  }
  await repo.editIndex(edits);

  const unreadable = new Set<string>();
  const listing = repo.with({
    onWarnings(text) {
      for (const [, path = ''] of text.matchAll(CLOSED_FOLDER))
        if (!rules.isExcluded(gitPath(path))) unreadable.add(path);
    },
  });
  for (let depth = 0; depth < DEEPEST_NESTING; depth++) {
    const changed = (await changedPaths(listing)).filter(
      (path) => !pointers.has(path) && !rules.isExcluded(path) && !isAsGenerated(folder, path, rules),
    );
    const {
      files = [],
      repositories = [],
      gone = [],
      closed = [],
    } = Object.groupBy(changed, (path) => kindOf(folder, path));
    for (const path of closed) unreadable.add(shownPath(path));
    await repo.editIndex([
      ...gone.map(removal),
      ...repositories.map((path) => placeholderIn(path.slice(0, -1))),
    ]);
    if (files.length)
      await repo.bytes(['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], nulList(files));
    nested ||= repositories.length > 0;
    if (!repositories.length && !gone.some((path) => isRealFolder(pathIn(folder, path)))) break;
  }

  const conflicts = new Set(
    entries.filter(({ stage }) => stage !== '0').map(({ id, path }) => `${id} 0\t${path}`),
  );
  const now = conflicts.size ? await repo.list(['ls-files', '--stage', '-z']) : [];
  const unmerged = now.filter((entry) => conflicts.has(entry.slice(entry.indexOf(' ') + 1))).map(pathOfEntry);
  const tree = await repo.text(['write-tree']);
  return { tree, unmerged: unmerged.map(shownPath), nested, unreadable: [...unreadable].sort() };
}

/** The files that differ from the index or are new to it. A repository inside ends with a slash. */
export async function changedPaths(repo: Repo): Promise<string[]> {
  return [...new Set(await repo.list(['ls-files', '--modified', '--others', '--exclude-standard', '-z']))];
}

/** Changes whenever the file is written. */
export function signatureOf(folder: string, path: string): string {
  try {
    const { size, ctimeNs } = lstatSync(pathIn(folder, path), { bigint: true });
    return `${size}:${ctimeNs}`;
  } catch {
    return 'gone';
  }
}

const isAsGenerated = (folder: string, path: string, { generated = {} }: FileRules) =>
  Object.hasOwn(generated, path) && generated[path] === signatureOf(folder, path);

/** Git looks inside another repository only once the index has a file there. This one is then found to be gone. */
const placeholderIn = (path: string) => `100644 ${EMPTY_BLOB}\t${path}/.company-agents-placeholder`;

const pathIn = (folder: string, path: string) =>
  Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(path, 'latin1')]);

/** What a changed path is now. `files` are files and links, with no link on the way to them. */
function kindOf(folder: string, path: string): 'repositories' | 'files' | 'gone' | 'closed' {
  if (path.endsWith('/')) return 'repositories';
  try {
    for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1))
      if (!lstatSync(pathIn(folder, path.slice(0, end)), { throwIfNoEntry: false })?.isDirectory())
        return 'gone';
    const stats = lstatSync(pathIn(folder, path), { throwIfNoEntry: false });
    if (stats?.isFile()) accessSync(pathIn(folder, path), constants.R_OK);
    return stats?.isFile() || stats?.isSymbolicLink() ? 'files' : 'gone';
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return 'gone';
    if (errorCode(error) === 'EACCES') return 'closed';
    throw error;
  }
}
