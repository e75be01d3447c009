// GitHub's records, in the words of the `Forge` interface.
import type { Issue, PullRequest, Remark } from '../forge.ts';

type Id = number | bigint;

export function pullRequestFrom(pull: {
  number: number;
  html_url: string;
  state: string;
  body: string | null;
  merged_at: string | null;
  merge_commit_sha: string | null;
  base: { ref: string };
  head: { sha: string };
}): PullRequest {
  return {
    number: pull.number,
    url: pull.html_url,
    state: pull.merged_at ? 'merged' : pull.state === 'open' ? 'open' : 'closed',
    base: pull.base.ref,
    head: pull.head.sha,
    body: pull.body ?? '',
    // Before the merge, this field names a trial merge.
    mergedAs: pull.merged_at && pull.merge_commit_sha,
  };
}

export function issueFrom(issue: {
  id: Id;
  number: number;
  html_url: string;
  title: string;
  body?: string | null;
  state: string;
  pull_request?: unknown;
  updated_at: string;
}): Issue {
  return {
    key: `${new URL(issue.html_url).host} ${issue.id}`,
    number: issue.number,
    url: issue.html_url,
    title: issue.title,
    text: issue.body ?? '',
    isOpen: issue.state === 'open',
    isPullRequest: Boolean(issue.pull_request),
    updatedAt: issue.updated_at,
  };
}

interface Written {
  id: Id;
  user: { login: string; type: string } | null;
  body?: string;
  html_url: string;
  created_at: string;
}

/** Leaves out bots and deleted accounts. Each `list` has ids of its own. */
export function remarksFrom(list: string, written: Written[], more: Partial<Remark> = {}): Remark[] {
  return written.flatMap(({ id, user, body: text = '', html_url: url, created_at: at }) =>
    user?.type === 'User'
      ? { key: `${list} ${id}`, author: user.login, kind: 'comment', text, url, at, ...more }
      : [],
  );
}
