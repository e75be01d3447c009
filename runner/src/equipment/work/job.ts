import { existsSync } from 'node:fs';
import { newId } from '@company-agents/shared/contract/common';
import type { Decline, WorkSpec, WorkState } from '@company-agents/shared/contract/work';
import { workState } from '@company-agents/shared/contract/work';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { canonicalAddress } from '@company-agents/shared/repositories';
import { truncate } from '@company-agents/shared/text';
import { UserError } from '../../base/errors.ts';
import { Redactor, SHORTEST_SECRET } from '../../base/redactor.ts';
import { settlesWithin, whenAborted } from '../../base/wait.ts';
import type { RepositorySettings } from '../../config/repositories.ts';
import { allowsRepository, settingsFor } from '../../config/repositories.ts';
import type { Ending, RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import type { PushTerms } from '../../workspace/branch.ts';
import { Branch, resolveBase } from '../../workspace/branch.ts';
import { Clone } from '../../workspace/clone.ts';
import type { Site } from '../../workspace/inspector.ts';
import type { Source } from '../../workspace/merge.ts';
import { Mirror } from '../../workspace/mirror.ts';
import { Unreachable } from '../../workspace/remote-errors.ts';
import { signerFor } from '../../workspace/signing.ts';
import { Snapshots } from '../../workspace/snapshots.ts';
import { LOCAL_BRANCH } from '../../workspace/workflow-workspace.ts';
import type { WorkParts } from './site.ts';
import { siteOf } from './site.ts';

const LEASE_RETRY_MS = 1000;

/** This machine will not do the task, and another may. */
export class Declined extends UserError {
  readonly code: Decline;

  constructor(code: Decline, message: string) {
    super(message);
    this.code = code;
  }
}

/** How a run ends when its work meets an error. No such error is the agent's fault. */
export function endingFor(error: unknown): Ending {
  const declined =
    error instanceof Declined
      ? error.code
      : error instanceof Unreachable
        ? 'repository_unreachable'
        : undefined;
  return { outcome: declined ? 'released' : 'workspace', declined, error: messageOf(error) };
}

/** A workflow run's store, in place of a remote. */
type LocalStore = (site: Site) => Promise<{ mirror: Mirror; base: Source }>;

/** One run's work on a repository: its sealed settings and state, and the repository as it is now. */
export class Job {
  readonly parts: WorkParts;
  readonly setup: RunSetup;
  readonly run: RunHandle;
  readonly spec: WorkSpec;
  /** What the machine's owner has set for the repository. */
  readonly owner: RepositorySettings;
  /** Undefined before the task's first run, and after its repository was changed. */
  readonly state: WorkState | undefined;
  /** All of this machine's secrets, and the text of the files that were copied in. */
  readonly secrets = new Redactor();
  readonly copiedContents: string[] = [];
  site!: Site;
  mirror!: Mirror;
  base!: Source;

  private constructor(parts: WorkParts, setup: RunSetup, run: RunHandle, spec: WorkSpec) {
    [this.parts, this.setup, this.run, this.spec] = [parts, setup, run, spec];
    this.owner = spec.repository ? settingsFor(parts.config.current.repositories, spec.repository) : {};
    const { workState } = run.grant;
    this.state = workState?.repository === this.#repository ? workState : undefined;
  }

  /** Checks that this machine may work on the repository, and fetches it. */
  static async begin(
    parts: WorkParts,
    setup: RunSetup,
    run: RunHandle,
    spec: WorkSpec,
    localStore?: LocalStore,
  ): Promise<Job> {
    const job = new Job(parts, setup, run, spec);
    const { repository } = spec;
    if (repository && !job.#allows(repository))
      throw new Declined(
        'repository_not_served',
        `This machine's allowedRepositories leave out ${repository}.`,
      );
    job.site = await siteOf(parts, setup, run.signal);
    if (localStore) return Object.assign(job, await localStore(job.site));

    job.mirror = Mirror.of(job.site, repository ?? '');
    const named = spec.base ?? job.state?.base;
    const [, base] = await Promise.all([
      job.mirror.fetch(),
      named ?? job.mirror.defaultBranch().catch(() => undefined),
    ]);
    job.base = await resolveBase(job.mirror, base);
    for (const value of Object.values(await parts.secrets.all())) job.secrets.add(value);
    return job;
  }

  /** A follow-up to a merged pull request has a new branch, since a forge may have squashed the old one. */
  get branchName(): string {
    const { state, spec, run } = this;
    const own = spec.branch ?? LOCAL_BRANCH;
    const merged = state?.pullRequest?.state === 'merged' && !run.grant.stage;
    return merged ? `${own}-${state.pullRequest?.number}` : (state?.branch ?? own);
  }

  get branch(): Branch {
    return new Branch(this.mirror, this.branchName);
  }

  /** What no push may carry. */
  get unpushable(): string[] {
    const copies = this.copiedContents.filter(({ length }) => length >= SHORTEST_SECRET);
    return [...new Set([...this.secrets.forms, ...this.run.secrets.forms, ...copies])];
  }

  /** Text that is to be pushed or posted, such as a commit's message. */
  redacted(text: string): string {
    return this.secrets.text(this.run.secrets.text(text));
  }

  get snapshots(): Snapshots {
    return new Snapshots(this.mirror, this.run.grant.taskId);
  }

  /** What the work starts from and is merged into: the base, or for a subtask its parent's branch. */
  async target(): Promise<Source> {
    const { into } = this.spec;
    const commit = into && (await new Branch(this.mirror, into).tip());
    return into && commit ? { commit, name: into } : this.base;
  }

  /** The task's state as it was, or as it is before any work. */
  stateAt(baseCommit: string): WorkState {
    const blank = {
      version: 1,
      repository: this.#repository,
      baseCommit,
      branch: null,
      commit: null,
      fencingToken: 0,
    };
    return { ...(this.state ?? workState.parse({ ...blank, base: '' })), base: this.base.name };
  }

  cloneAt(folder: string, { disposable = false } = {}): Clone {
    const { run, mirror, base, spec } = this;
    const { taskId, runId, fencingToken, agent, step } = run.grant;
    return new Clone(this.site, folder, {
      ...{ mirror, base, into: spec.into, branch: this.branchName, by: agent, disposable },
      run: { companyId: run.companyId, taskId, runId, fencingToken },
      allows: (address) => this.#allows(address),
      warn: (message) => this.tell(message),
      lacksLfs: () => {
        const message = 'The repository uses Git LFS, and git-lfs is not installed on this machine.';
        if (!step?.version) throw new Declined('repository_unreachable', message);
        this.tell(`${message} Its large files are only pointers.`);
      },
    });
  }

  isTrusted(command: string): boolean {
    return this.parts.trust.trustsCommand(this.run.companyId, this.spec.repository ?? '', command);
  }

  checkTrusted(...commands: (string | null | undefined)[]): void {
    const unknown = commands.find((command) => command && !this.isTrusted(command));
    if (unknown)
      throw new Declined('untrusted_work', `This machine's owner has not approved the command: ${unknown}`);
  }

  /** Tells the agent, in its first message, and the log. */
  tell(message: string): void {
    this.run.log.write('system', message);
    this.setup.prompt.push(message);
  }

  /** Says something on the task, as the machine. It wakes nobody. */
  async comment(text: string): Promise<void> {
    this.run.log.write('system', text);
    const body = truncate(this.redacted(text), LIMITS.textChars);
    await this.run.report({ type: 'comment', id: newId(), body, byRunner: true }).catch(() => {});
  }

  /** Gives the work back to its agent. The first line of `why` is the run's error. */
  async sendBack(why: string, more: Partial<Ending> = {}): Promise<Ending> {
    await this.comment(why);
    return { outcome: 'rework', error: why.split('\n')[0], ...more };
  }

  pushTerms(signal: AbortSignal, lfs: boolean): PushTerms {
    const from = this.owner.from;
    const sign = signerFor(this.mirror.until(signal), from && existsSync(from) ? from : undefined);
    return { by: this.run.grant.agent, sign, lfs, confirm: () => this.#confirmLease(signal) };
  }

  /** The control plane answers a run only while its lease stands. In an outage this waits, so nothing is pushed on a guess. */
  async #confirmLease(signal: AbortSignal): Promise<void> {
    const { run, mirror } = this;
    while (mirror.address && !signal.aborted) {
      try {
        return void (await run.call('tasks.get', { taskId: run.grant.taskId }));
      } catch (error) {
        if (!(error instanceof ApiError) || !isOutage(error)) throw error;
        await settlesWithin(whenAborted(signal), LEASE_RETRY_MS);
      }
    }
    if (signal.aborted) throw new UserError('The run was stopped, so nothing was pushed.');
  }

  get #repository(): string {
    return canonicalAddress(this.spec.repository ?? '');
  }

  #allows(address: string): boolean {
    const { allowedRepositories } = this.parts.config.current;
    return allowsRepository(allowedRepositories, address);
  }
}
