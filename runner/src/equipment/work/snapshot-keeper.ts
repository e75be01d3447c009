import { messageOf } from '@company-agents/shared/errors';
import { settlesWithin } from '../../base/wait.ts';
import { capture } from '../../workspace/capture.ts';
import type { Clone } from '../../workspace/clone.ts';
import { type Mirror, OWN_REFS } from '../../workspace/mirror.ts';
import { Refused, Unreachable } from '../../workspace/remote-errors.ts';
import { Snapshots, snapshotMessage } from '../../workspace/snapshots.ts';
import type { Job } from './job.ts';

const EVERY_MS = 60_000;
/** A slow remote must not hold up an agent's progress report for long. */
const PATIENCE_MS = 30_000;

/** Sends a run's files to the remote while it works, so that any machine can go on from them. */
export class SnapshotKeeper {
  readonly #job: Job;
  readonly #clone: Clone;
  readonly #timer: NodeJS.Timeout;
  #running: Promise<void> = Promise.resolve();
  #queued: Promise<void> | undefined;
  #sent = '';
  #refused = false;
  #warned = false;

  constructor(job: Job, clone: Clone) {
    [this.#job, this.#clone] = [job, clone];
    this.#timer = setInterval(() => void this.take(), EVERY_MS).unref();
  }

  /** A checkout's work stays on its machine, and so does that of a workflow with no repository. */
  get #sends(): boolean {
    const { owner, mirror, spec } = this.#job;
    return Boolean(mirror.address) && owner.snapshots !== false && !spec.machineId && !this.#refused;
  }

  /** Calls that come while one is under way share the next. */
  async take(): Promise<void> {
    if (!this.#job.mirror.address) return;
    this.#queued ??= this.#running.then(() => {
      this.#queued = undefined;
      return this.#takeNow().catch((error) => this.#log(error));
    });
    this.#running = this.#queued;
    await settlesWithin(this.#running, PATIENCE_MS);
  }

  /** Settles once none is under way. The run has ended, which stops its git. */
  stop(): Promise<void> {
    clearInterval(this.#timer);
    return this.#running;
  }

  /** Keeps a commit as the run's snapshot. Returns whether the remote has it. */
  async send(commit: string, mirror: Mirror): Promise<boolean> {
    const { run } = this.#job;
    const snapshots = new Snapshots(mirror, run.grant.taskId);
    const snapshot = { commit, fencingToken: run.grant.fencingToken };
    try {
      await snapshots.keep(snapshot);
      if (!this.#sends) return false;
      await snapshots.push(snapshot, this.#clone.record.lfs);
      return true;
    } catch (error) {
      this.#log(error);
      if (error instanceof Refused && !error.moved) await this.#warn(error);
      return false;
    }
  }

  async #takeNow(): Promise<void> {
    const job = this.#job;
    const { run, site, mirror } = job;
    if (run.frozen || run.ending) return;
    const message = job.redacted(snapshotMessage(run.grant.title));
    const { commit } = await capture(site, this.#clone.folder, {
      by: run.grant.agent,
      message,
      secrets: job.unpushable,
    });
    if (!commit || run.frozen || (!this.#sent && commit === this.#clone.record.published)) return;
    // The commit itself differs each time, by its date.
    const content = await mirror.repo.text(['show', '--no-patch', '--format=%T %P', commit]);
    if (content !== this.#sent && ((await this.send(commit, mirror)) || !this.#sends)) this.#sent = content;
  }

  async #warn(error: Refused): Promise<void> {
    const job = this.#job;
    this.#refused = !error.tooLarge;
    const warning = 'Work under way stays on this machine, and no other can go on from it';
    if (job.run.grant.comments.some(({ body }) => body.startsWith(warning)) || this.#warned) return;
    this.#warned = true;
    await job.comment(
      `${warning}. Allow pushes to ${OWN_REFS}* on the remote, or set "snapshots" to false for it in config.json.\n\n${error.message}`,
    );
  }

  #log(error: unknown): void {
    const { run } = this.#job;
    if (!run.ending || error instanceof Unreachable)
      run.log.write('system', `No snapshot was sent. ${messageOf(error)}`);
  }
}
