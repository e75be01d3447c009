import { POINTER_MODE } from './file-tree.ts';
import { NO_OBJECT, type Repo, revisions, shownPath } from './repo.ts';
import { Scan, scanObjects, searchTerms } from './scan.ts';

// Finds what must never reach a remote, in every commit that the remote does not have yet.

export type Flaw = 'secret' | 'markers' | 'excluded' | 'pointer' | 'lfs';

/** One version of one file that has a flaw. A commit's message has no path. */
export interface Finding {
  flaw: Flaw;
  path: string | null;
  id: string;
}

export interface VettingRules {
  floor: string;
  published: string[];
  secrets: readonly string[];
  isExcluded(path: string): boolean;
  /** `COMMIT PATH` of each submodule's commit that others can fetch. */
  pointers: Set<string>;
  /** Set if the repository uses Git LFS. It scans an object and copies it to the mirror, or finds it missing. */
  keepLfsObject?(id: string, scan: Scan): Promise<boolean>;
}

export async function vet(repo: Repo, commit: string, rules: VettingRules): Promise<Finding[]> {
  const commits = await repo.commitsBetween(rules.published, commit);
  if (!commits.length) return [];
  const versions = await versionsIn(repo, commits);
  const wanted = searchTerms(rules.secrets);
  const files = versions.filter(({ mode }) => mode !== POINTER_MODE);
  const scans = await scanObjects(repo, [...commits, ...files.map(({ id }) => id)], wanted);

  const inRepository = new Map<string, boolean>();
  const holdsSecret = async (scan: Scan | undefined) => {
    for (const secret of scan?.secrets ?? []) {
      // A value that the repository has already, such as a default password in an example, is no secret of this machine's.
      if (!inRepository.has(secret)) inRepository.set(secret, await grep(repo, secret, rules.floor));
      if (!inRepository.get(secret)) return true;
    }
    return false;
  };
  const flawOf = async ({ mode, id, path }: Version): Promise<Flaw | undefined> => {
    if (rules.isExcluded(path)) return 'excluded';
    if (mode === POINTER_MODE) return rules.pointers.has(`${id} ${path}`) ? undefined : 'pointer';
    const scan = scans.get(id);
    if (await holdsSecret(scan)) return 'secret';
    if (scan?.hasMarkers && !(await grep(repo, '<<<<<<< ', rules.floor, path))) return 'markers';
    if (!scan?.lfsObject || !rules.keepLfsObject) return undefined;
    const content = new Scan(wanted);
    if (!(await rules.keepLfsObject(scan.lfsObject, content))) return 'lfs';
    return (await holdsSecret(content)) ? 'secret' : undefined;
  };

  const findings: Finding[] = [];
  for (const id of commits)
    if (await holdsSecret(scans.get(id))) findings.push({ flaw: 'secret', path: null, id });
  for (const version of versions) {
    const flaw = await flawOf(version);
    if (flaw) findings.push({ flaw, path: version.path, id: version.id });
  }
  return findings;
}

interface Version {
  mode: string;
  id: string;
  path: string;
}

/** Every version of a file that these commits bring in. A merge brings in only what none of its parents has. */
async function versionsIn(repo: Repo, commits: string[]): Promise<Version[]> {
  const args = [
    'diff-tree',
    '--stdin',
    '-r',
    '-c',
    '--raw',
    '--root',
    '--no-commit-id',
    '--no-renames',
    '--no-abbrev',
    '-z',
  ];
  const listed = await repo.list(args, revisions(commits, []));
  const versions: Version[] = [];
  for (let at = 0; at < listed.length; at += 2) {
    // One colon for each parent, then the modes and then the ids: each parent's, and last the commit's own.
    const [, colons = '', rest = ''] = listed[at]?.match(/^(:+)(.*)/) ?? [];
    const fields = rest.split(' ');
    const [mode = '', id = NO_OBJECT] = [fields[colons.length], fields[2 * colons.length + 1]];
    if (id !== NO_OBJECT) versions.push({ mode, id, path: listed[at + 1] ?? '' });
  }
  return versions;
}

/** The text goes by stdin, since it may be a secret. Of several lines, the longest is looked for. */
async function grep(repo: Repo, text: string, commit: string, path?: string): Promise<boolean> {
  const [line] = text.split('\n').sort((a, b) => b.length - a.length);
  const args = [
    'grep',
    '--quiet',
    '--fixed-strings',
    '-f',
    '-',
    commit,
    '--',
    ...(path ? [`:(literal)${shownPath(path)}`] : []),
  ];
  return (await repo.maybe(args, `${line}\n`)) !== undefined;
}
