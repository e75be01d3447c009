// Plays seeded random sequences of real git operations as three steps in a row. GIT_HISTORIES=500 plays more.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { homeAt } from '../base/paths.ts';
import { Branch, resolveBase } from './branch.ts';
import { capture } from './capture.ts';
import { Clone } from './clone.ts';
import { mergeInScratch, mergeTrees } from './merge.ts';
import { Mirror } from './mirror.ts';

const BY = { name: 'Agent', slug: 'agent' };
const COMMIT = 'git add -A; git -c user.name=a -c user.email=a@example.com commit -qm work';

/** `$N` is new for each operation. Only `remove` deletes on purpose. */
const OPERATIONS = {
  write: 'echo $N > file-$N',
  edit: 'echo $N >> app.js',
  remove: 'for f in file-*; do test -f $f && rm $f && echo $f >> $REMOVED; break; done',
  commit: COMMIT,
  amend: 'git add -A; git commit -q --amend -m amended',
  back: 'git checkout -q HEAD~1',
  base: 'git checkout -q main',
  own: 'git checkout -q work',
  branch: 'git checkout -qb side-$N',
  orphan: 'git switch -q --orphan orphan-$N',
  hard: 'git reset -q --hard HEAD~1',
  soft: 'git reset -q --soft HEAD~1',
  stash: 'git stash -qu',
  merge: 'git merge -q --no-edit origin/other',
  rebase: 'git rebase -q origin/other',
  pick: 'git cherry-pick origin/other',
  nest: 'git init -q tool-$N; echo $N > tool-$N/file-$N',
  nestCommit: `git init -q tool-$N; cd tool-$N; echo $N > file-$N; ${COMMIT}`,
  worktree: 'git worktree add -q --detach trees/$N && echo $N > trees/$N/file-$N',
  gc: 'git gc -q --prune=now',
  lock: 'touch .git/index.lock',
  noGit: 'rm -rf .git',
};

function newScene() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'ca-git-')));
  const env = {
    PATH: process.env.PATH,
    HOME: dir,
    GIT_CEILING_DIRECTORIES: dir,
    GIT_EDITOR: 'true',
    REMOVED: join(dir, 'removed'),
  };
  const sh = (cwd, script, more) =>
    spawnSync('sh', ['-c', script], { cwd, env: { ...env, ...more }, encoding: 'utf8' }).stdout;
  sh(
    dir,
    `touch removed; git init -qb main seed; cd seed; echo first > first; ${COMMIT}; echo app > app.js; ${COMMIT};
    git checkout -qb other; echo other >> app.js; ${COMMIT}; git checkout -q main; git clone -q --bare . ../remote.git;
    git -C ../remote.git config receive.denyNonFastForwards true`,
  );
  const site = { home: homeAt(join(dir, 'home')), supervisor: { env: {} } };
  const remote = join(dir, 'remote.git');
  const git = (...args) => execFileSync('git', args, { cwd: remote, env, encoding: 'utf8' }).trim();
  return {
    dir,
    sh,
    site,
    git,
    mirror: Mirror.of(site, remote),
    [Symbol.dispose]: () => rmSync(dir, { recursive: true }),
  };
}

async function play(steps) {
  using scene = newScene();
  const { dir, sh, site, git, mirror } = scene;
  await mirror.fetch();
  const [base, branch, folder] = [
    await resolveBase(mirror, 'main'),
    new Branch(mirror, 'work'),
    join(dir, 'workspace'),
  ];
  const run = { companyId: '', taskId: '', runId: '', fencingToken: 1 };
  const clone = new Clone(site, folder, { mirror, base, branch: 'work', run, by: BY });
  const options = { by: BY, message: 'Work', bundle: { path: join(dir, 'work.bundle') } };
  const terms = { by: BY, lfs: false, sign: async () => (commit) => commit, confirm: async () => {} };
  const namesIn = (commit) => git('ls-tree', '-r', '--name-only', commit).split('\n');
  await clone.create({ commit: base.commit });

  let [tip, count] = [base.commit, 0];
  for (const operations of steps) {
    for (const name of operations) sh(folder, OPERATIONS[name], { N: String(++count) });
    // A linked worktree's files go to their own paths. One whose repository is gone is only a folder.
    const linked = sh(folder, 'ls .git/worktrees').split('\n').join('|');
    const worktreeFolder = new RegExp(`^\\./(trees/(${linked})/)?`);
    const left = sh(folder, 'find . -name .git -prune -o -name "file-*" -print')
      .split('\n')
      .filter(Boolean)
      .map((path) => path.replace(worktreeFolder, ''));
    const edits = existsSync(join(folder, 'app.js'))
      ? (readFileSync(join(folder, 'app.js'), 'utf8').match(/^\d+$/gm) ?? [])
      : [];
    const { commit, problems } = await capture(site, folder, options);
    const removed = readFileSync(join(dir, 'removed'), 'utf8').split('\n');
    if (problems.length) {
      git('fetch', '--quiet', options.bundle.path, 'HEAD');
      expect(namesIn('FETCH_HEAD')).toEqual(
        expect.arrayContaining(left.filter((name) => !removed.includes(name))),
      );
      return;
    }

    const before = tip;
    ({ tip } = await branch.publish(commit, terms));
    git('merge-base', '--is-ancestor', before, 'work');
    const expected = [...left, ...namesIn(before)].filter((name) => !removed.includes(name));
    expect(namesIn('work')).toEqual(expect.arrayContaining(expected));
    const earlierEdits = git('show', `${before}:app.js`).split('\n');
    expect(git('show', 'work:app.js').split('\n')).toEqual(
      expect.arrayContaining([...earlierEdits, ...edits]),
    );
    expect(git('log', '--patch', '--raw', 'work')).not.toMatch(/<<<<<<<|:\d+ 160000/);

    clone.note({ published: commit });
    await clone.reopen();
    await clone.update(branch.sources, options);
    expect(sh(folder, 'git status --short; git rev-parse HEAD')).toBe(`${tip}\n`);
  }
}

test('whatever an agent does with git, its files reach the branch or the saved work, and earlier work stays', {
  timeout: 3_600_000,
}, async () => {
  const step = fc.array(fc.constantFrom('write', 'edit', 'commit', ...Object.keys(OPERATIONS)), {
    minLength: 2,
    maxLength: 7,
  });
  const numRuns = Number(process.env.GIT_HISTORIES ?? 20);
  await fc.assert(fc.asyncProperty(fc.tuple(step, step, step), play), {
    seed: Number(process.env.GIT_SEED ?? 1),
    numRuns,
    endOnFailure: true,
  });
});

test('git before 2.38 merges to the same result', async () => {
  using scene = newScene();
  const { dir, sh, mirror } = scene;
  sh(
    join(dir, 'seed'),
    `git checkout -qb clean; git mv first moved; ${COMMIT}; git checkout -qb clash; echo mine >> app.js; ${COMMIT}; git push -q ../remote.git clean clash`,
  );
  await mirror.fetch();
  const at = (name) => mirror.refs.get(`refs/remotes/origin/${name}`);
  for (const name of ['clean', 'clash'])
    expect(await mergeInScratch(mirror.repo, at(name), at('other'))).toEqual(
      await mergeTrees(mirror.repo, at(name), at('other')),
    );
});
