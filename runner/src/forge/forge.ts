import { UserError } from '../base/errors.ts';

export interface PullRequest {
  number: number;
  url: string;
  state: 'open' | 'merged' | 'closed';
  base: string;
  head: string;
  body: string;
  mergedAs: string | null;
}

/** Something that a person wrote. `key` is the same on every machine. */
export interface Remark {
  key: string;
  author: string;
  kind: 'comment' | 'changes' | 'approval';
  /** For a comment on a line: the file and line. */
  place?: string;
  text: string;
  url: string;
  at: string;
}

export interface FailedCheck {
  name: string;
  url: string | null;
  /** What it printed. That takes more requests, so it is read only for a failure that is new. */
  output(): Promise<string>;
}

export interface Issue {
  /** It stays the same when the repository is renamed. */
  key: string;
  number: number;
  url: string;
  title: string;
  text: string;
  isOpen: boolean;
  isPullRequest: boolean;
  updatedAt: string;
}

/** One repository on a forge, as this machine's token sees it. Every change is safe to repeat. */
export interface Forge {
  /** Whether a person may push. With no name, the token's own user. */
  mayWrite(login?: string): Promise<boolean>;

  pullRequest(number: number): Promise<PullRequest>;
  /** The open pull request from a branch, or else the newest. */
  pullRequestFrom(branch: string): Promise<PullRequest | undefined>;
  /** Opens one, unless the branch has an open one. */
  openPullRequest(fields: {
    branch: string;
    base: string;
    title: string;
    body: string;
  }): Promise<PullRequest>;
  editPullRequest(
    number: number,
    changes: { body?: string; base?: string; state?: 'open' },
  ): Promise<PullRequest>;
  /** People's comments and reviews, oldest first. */
  remarksOnPullRequest(number: number): Promise<Remark[]>;
  /** A commit's failed checks, once its other checks have ended or have had long enough. */
  failedChecks(commit: string): Promise<FailedCheck[]>;

  issue(number: number): Promise<Issue>;
  /** The open issues that have a label, oldest first. */
  issuesLabelled(label: string): Promise<Issue[]>;
  /** The person who last put a label on an issue. */
  labelledBy(number: number, label: string): Promise<string | undefined>;
  remarksOnIssue(number: number): Promise<Remark[]>;
  hasComment(number: number, mark: string): Promise<boolean>;
  /** Makes the issue's one comment with this mark say `text`, and posts it if there is none. */
  keepComment(number: number, mark: string, text: string): Promise<void>;
}

/**
 * `refused`: the token is not valid. `lacking`: there is none, or it does not reach what was asked for.
 * `unavailable`: it may work later. `invalid`: the forge will not do that.
 */
export type ForgeFault = 'refused' | 'lacking' | 'unavailable' | 'invalid';

export class ForgeError extends UserError {
  readonly fault: ForgeFault;

  constructor(fault: ForgeFault, message: string) {
    super(message);
    this.fault = fault;
  }
}

export const isFault = (error: unknown, fault: ForgeFault): boolean =>
  error instanceof ForgeError && error.fault === fault;
