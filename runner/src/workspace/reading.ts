import { existsSync, statSync } from 'node:fs';
import { UserError } from '../base/errors.ts';
import type { Site } from './inspector.ts';
import { Inspector } from './inspector.ts';
import { GitState } from './refs.ts';
import { EMPTY_TREE, type Repo } from './repo.ts';
import { readBundle } from './saved-work.ts';

const LISTED_COMMITS = 200;

/** What this machine has of one workspace. */
export interface Remains {
  /** Its folder, if that is on disk and is to be read. */
  folder?: string;
  /** Its saved work, in any order. */
  bundles: string[];
  store?: string;
  /** The commit that its work starts from, and the one after its last finished step. */
  base?: string | null;
  finished?: string | null;
}

/** A workspace's commits, in a temporary repository. */
export class Reading implements AsyncDisposable {
  readonly repo: Repo;
  readonly #inspector: Inspector;
  /** Undefined if it has no commits. */
  head: string | undefined;
  base: string | undefined;

  private constructor(inspector: Inspector) {
    [this.#inspector, this.repo] = [inspector, inspector.repo];
  }

  static async of(site: Site, { folder, bundles, store, base, finished }: Remains): Promise<Reading> {
    const stores = store && existsSync(store) ? [store] : [];
    const saved = bundles
      .filter((path) => existsSync(path))
      .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
    await using stack = new AsyncDisposableStack();
    const reading = stack.use(new Reading(new Inspector(site, folder, { stores, readable: saved })));
    const { repo } = reading;
    const state = folder === undefined ? undefined : GitState.of(folder);
    if (state) reading.#inspector.borrowFrom(state);

    let head: string | undefined;
    for (const path of saved) head ??= await readBundle(repo, path);
    // Commits may have been added by hand, or by a run that is under way.
    const own = state?.head && (await repo.findCommit(state.head));
    if (own && (!head || (await repo.isAncestor(head, own)))) head = own;
    const last = finished && (await repo.findCommit(finished));
    if (last && !(head && (await repo.isAncestor(last, head)))) head = last;
    reading.base = base ? await repo.findCommit(base) : undefined;
    reading.head = head ?? reading.base;
    stack.move();
    return reading;
  }

  async resolve(name: string): Promise<string> {
    const commit = await this.repo
      .findCommit(this.head ? name.replace(/^(HEAD|main)\b/, this.head) : name)
      .catch(() => undefined);
    if (commit) return commit;
    throw new UserError(
      `That workspace has no commit ${name}. To list them, run: company-agents workspace show`,
    );
  }

  /** Newest first, down to and including the base. */
  async commits() {
    const { head, base, repo } = this;
    if (!head) return [];
    const range = base ? [head, `${base}^!`] : [head];
    const log = await repo.text([
      'log',
      `--max-count=${LISTED_COMMITS}`,
      '--format=%H%x00%an%x00%s',
      ...range,
      '--',
    ]);
    return log.split('\n').map((line) => {
      const [sha = '', author = '', subject = ''] = line.split('\0');
      return { sha, author, subject };
    });
  }

  /** The commits for `git am`, or one combined diff for `git apply`. */
  async patch(format: 'patch' | 'diff', from = this.base, to = this.head): Promise<Buffer> {
    if (!to) return Buffer.alloc(0);
    if (format === 'diff') return this.repo.bytes(['diff', '--binary', from ?? EMPTY_TREE, to, '--']);
    return this.repo.bytes([
      'format-patch',
      '--stdout',
      '--binary',
      ...(from ? [`${from}..${to}`] : ['--root', to]),
    ]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#inspector[Symbol.asyncDispose]();
  }
}
