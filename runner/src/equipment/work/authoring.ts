import type { WorkSpec, WorkState } from '@company-agents/shared/contract/work';
import type { StepCheckpoint } from '@company-agents/shared/contract/workflow-runs';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { truncate } from '@company-agents/shared/text';
import { isLinkTrouble, UserError } from '../../base/errors.ts';
import { acquireLock } from '../../base/mutex.ts';
import { whenAborted } from '../../base/wait.ts';
import type { Ending, WorkKeeper } from '../../run/handle.ts';
import type { Published } from '../../workspace/branch.ts';
import { Branch } from '../../workspace/branch.ts';
import type { Captured } from '../../workspace/capture.ts';
import { capture, listFiles } from '../../workspace/capture.ts';
import type { Clone } from '../../workspace/clone.ts';
import { removeClone } from '../../workspace/clone-record.ts';
import type { Site } from '../../workspace/inspector.ts';
import type { Conflict } from '../../workspace/merge.ts';
import { Refused } from '../../workspace/remote-errors.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { keepScratch } from '../../workspace/scratch.ts';
import { snapshotMessage } from '../../workspace/snapshots.ts';
import { briefAuthor, tellIfPending } from './briefing.ts';
import { furnish } from './furnish.ts';
import { endingFor, type Job } from './job.ts';
import { advance, withCommit } from './progression.ts';
import { resume } from './resume.ts';
import { isKept, whileSaving } from './site.ts';
import { SnapshotKeeper } from './snapshot-keeper.ts';
import { Verdict } from './verdict.ts';

const SUBJECT_CHARS = 72;
const BODY_CHARS = 2000;

/** What a workflow's step does differently from a task. */
export interface StepHooks {
  workspaceId: string;
  /** For a step that runs beside another, in a copy: the commit to start from. */
  copyOf?: string;
  /** Called once the step's work is on the branch. */
  finished(tip: string, summary: string | null, site: Site): Promise<StepCheckpoint>;
}

/** An agent's turn on a branch: it gets the clone, and its files are put on the branch when it has finished. */
export class Authoring implements WorkKeeper {
  readonly saved: WorkKeeper['saved'] = {};
  readonly #job: Job;
  readonly #clone: Clone;
  readonly #step: StepHooks | undefined;
  readonly #verdict: Verdict;
  #snapshots!: SnapshotKeeper;
  #state!: WorkState;
  #conflict: Conflict | undefined;
  #removable = false;

  private constructor(job: Job, clone: Clone, step: StepHooks | undefined) {
    [this.#job, this.#clone, this.#step] = [job, clone, step];
    this.#verdict = new Verdict(job, step?.workspaceId ?? job.run.grant.taskId);
  }

  /** The caller holds the folder's lock. */
  static async begin(job: Job, clone: Clone, step?: StepHooks): Promise<void> {
    const { setup, spec, mirror } = job;
    job.checkTrusted(spec.setup);
    const work = new Authoring(job, clone, step);
    const { continued, conflict } = await resume(job, clone, step?.copyOf);
    const { floor } = clone.record;
    const baseCommit = step
      ? floor
      : ((await mirror.repo.mergeBase(floor, (await job.target()).commit)) ?? floor);
    work.#state = job.stateAt(baseCommit);
    work.#conflict = conflict;

    const failure = await furnish(job, clone, spec.setup);
    // The agent's own changes may have broken it, and then only the agent can mend it.
    if (failure && floor === baseCommit && !job.snapshots.newest(0)) throw new UserError(failure);
    if (failure) job.tell(failure);
    briefAuthor(job, floor, conflict);

    work.#snapshots = new SnapshotKeeper(job, clone);
    work.saved.source = {
      address: mirror.address,
      store: mirror.repo.dir,
      base: step ? work.#state.baseCommit : baseCommit,
    };
    setup.work = work;
    setup.afterReport.defer(() => work.#clearUp());
    work.#verdict.replayOrKeep((continued || Boolean(step)) && !conflict);
  }

  snapshot(): Promise<void> {
    return this.#snapshots.take();
  }

  get share(): WorkKeeper['share'] {
    return this.#job.mirror.address ? () => this.#share() : undefined;
  }

  async conclude(ending: Ending): Promise<Ending> {
    const job = this.#job;
    const { run, mirror } = job;
    await this.#snapshots.stop();
    const site = { ...job.site, signal: whileSaving(run) };
    // A run that was cancelled or has lost its lease pushes nothing more. One whose machine is stopping may finish.
    const lost = new AbortController();
    void whenAborted(run.revoked).then(() => run.revoked.reason === 'released' || lost.abort());
    const pushing = AbortSignal.any([site.signal, lost.signal]);
    job.mirror = mirror.until(site.signal);

    let captured: Captured | undefined;
    let result = ending;
    try {
      const finished = ending.outcome === 'completed';
      const message = job.redacted(finished ? this.#commitMessage(ending) : snapshotMessage(run.grant.title));
      const known = [this.saved.source?.base ?? '', ...(this.#step ? [] : [job.base.commit])];
      const bundle = { path: runFiles(site.home, run.grant.runId).bundle, known };
      captured = await capture(site, this.#clone.folder, {
        by: run.grant.agent,
        message,
        secrets: job.unpushable,
        bundle,
      });
      Object.assign(this.saved, { saved: captured.whole, savedTree: captured.tree });
      if (finished) result = await this.#deliver(ending, captured, site, pushing);
    } catch (error) {
      run.log.write('system', messageOf(error));
      if (ending.outcome === 'completed') result = await this.#failure(error);
    }
    if (result.outcome === 'rework' || run.revoked.reason === 'kill') this.#verdict.forget();
    if (result.workState || !mirror.address) return result;

    const { commit, problems = [] } = captured ?? {};
    const nothingNew =
      commit === this.#clone.record.published && !job.snapshots.newest(this.#state.fencingToken);
    const sent =
      commit !== undefined &&
      (nothingNew || (!lost.signal.aborted && (await this.#snapshots.send(commit, mirror.until(pushing)))));
    return { ...result, workState: { ...this.#state, finished: false }, portable: sent && !problems.length };
  }

  /** Puts finished work on the branch, and says what comes next. */
  async #deliver(
    ending: Ending,
    { commit = '', problems, strayed, leftBehind, whole }: Captured,
    site: Site,
    pushing: AbortSignal,
  ): Promise<Ending> {
    const [job, clone, step, conflict] = [this.#job, this.#clone, this.#step, this.#conflict];
    const { run, mirror } = job;
    const saved = `company-agents run patch ${run.grant.runId.slice(0, 8)}`;
    if (!problems.length && conflict && !(await mirror.repo.isAncestor(conflict.source.commit, commit)))
      problems.push(
        `The merge of ${conflict.source.name} was abandoned. It conflicts in: ${listFiles(conflict.files)}.`,
      );
    const parent = strayed && (await mirror.repo.findCommit(`${commit}^`));
    // The agent gets the conflict back on its branch, as uncommitted changes.
    if (parent) clone.note({ moving: { commit: parent, files: commit } });
    if (problems.length) return job.sendBack(problems.join('\n\n'));

    const published = await this.#publish(commit, pushing);
    const { fencingToken } = run.grant;
    if (published.conflict) {
      const files = listFiles(published.conflict.files);
      if (!step?.copyOf)
        return job.sendBack(
          `Others have pushed to ${job.branchName}, and changed the same lines of ${files}. Resolve the conflicts.`,
          { baseMoved: true },
        );
      this.#verdict.forget();
      this.#removable = whole;
      const error = `A step that ran beside this one changed the same lines of ${files}. To read this attempt: ${saved}`;
      return { outcome: 'workspace', error, workState: { ...this.#state, fencingToken } };
    }

    if (leftBehind.length) {
      const where = `data/runs/${run.grant.runId}/work.bundle`;
      await job.comment(
        `These branches and stashes are not part of the work: ${listFiles(leftBehind)}. The machine has saved them, in ${where}.`,
      );
    }
    const { summary } = this.#verdict;
    const checkpoint = await step?.finished(published.tip, summary, site);
    const state = {
      ...this.#state,
      fencingToken,
      summary: summary ?? summaryIn(ending),
      finished: true,
      behindBase: false,
    };
    const after = await advance(
      job,
      await withCommit(
        job,
        { ...state, authorIds: [...new Set([...state.authorIds, run.grant.agent.id])] },
        published.tip,
      ),
    );
    job.setup.afterReport.defer(() => this.#verdict.forget());
    this.#removable = whole && (step ? Boolean(step.copyOf) : !after.next && !isKept(job.parts, run));
    clone.note({ squash: false });
    return { ...ending, ...after, checkpoint };
  }

  async #publish(commit: string, signal: AbortSignal, evenUnchanged = false): Promise<Published> {
    const [job, clone] = [this.#job, this.#clone];
    const mirror = job.mirror.until(signal);
    const branch = new Branch(mirror, job.branchName);
    // A task that has changed nothing gets no branch.
    const optional = !evenUnchanged && !branch.sources.length;
    if (optional && (await mirror.repo.isAncestor(commit, (await job.target()).commit)))
      return { tip: commit, own: commit };
    const { lfs, published: since } = clone.record;
    const published = await branch.publish(commit, job.pushTerms(signal, lfs), since);
    if (published.conflict) return published;
    clone.note({ published: published.own });
    await tellIfPending(job, branch);
    return published;
  }

  async #share(): Promise<WorkSpec> {
    const job = this.#job;
    const { run, site, spec } = job;
    using _ = await acquireLock(`sharing ${this.#clone.folder}`);
    const message = job.redacted(`Start on: ${run.grant.title}`);
    const { commit = '', problems } = await capture(site, this.#clone.folder, {
      by: run.grant.agent,
      message,
      secrets: job.unpushable,
    });
    // With no branch to start from, the new subtask would get the base, and lack the files of the tasks above.
    const { conflict } = problems.length ? {} : await this.#publish(commit, run.signal, Boolean(spec.into));
    if (conflict)
      problems.push(
        `Others have changed the same lines of ${listFiles(conflict.files)}. Call wait_for_results to take their work in.`,
      );
    if (problems.length)
      throw new ApiError(
        'conflict',
        `A subtask starts from your files, and they cannot be pushed. ${problems.join(' ')}`,
      );
    return { ...spec, base: job.base.name, branch: job.branchName };
  }

  async #failure(error: unknown): Promise<Ending> {
    const { run } = this.#job;
    if (run.revoked.aborted) return { outcome: run.revoked.reason };
    if (isLinkTrouble(error)) return { outcome: 'released' };
    if (!(error instanceof Refused && error.tooLarge)) return endingFor(error);
    this.#clone.note({ squash: true });
    return this.#job.sendBack(`${error.message}\n\nRemove what is too large, or have git ignore it.`);
  }

  /** The first commit is named for the task, and a later one for what that round did. */
  #commitMessage(ending: Ending): string {
    const summary = truncate(this.#verdict.summary ?? summaryIn(ending) ?? '', BODY_CHARS).trim();
    const [firstLine = ''] = summary.split('\n');
    const isOwnSubject = this.#state.commit && firstLine.includes(' ') && firstLine.length <= SUBJECT_CHARS;
    return isOwnSubject
      ? summary.replace('\n', '\n\n')
      : `${this.#job.run.grant.title.replace(/\s+/g, ' ')}\n\n${summary}`;
  }

  async #clearUp(): Promise<void> {
    const { home } = this.#job.parts;
    const { folder } = this.#clone;
    if (!this.#removable) return;
    await keepScratch(home, folder, this.#clone.record.ownFolders);
    await removeClone(home, folder);
  }
}

const summaryIn = ({ output }: Ending) => (typeof output === 'string' ? truncate(output, BODY_CHARS) : null);
