import { rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { capture } from '../../workspace/capture.ts';
import type { Clone } from '../../workspace/clone.ts';
import type { CloneRecord } from '../../workspace/clone-record.ts';
import type { Conflict, Source } from '../../workspace/merge.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { keepScratch, restoreScratch } from '../../workspace/scratch.ts';
import { positionOf } from '../../workspace/snapshots.ts';
import { UNCOMMITTED_WORK } from '../../workspace/workflow-workspace.ts';
import { copyOwnersFiles } from './furnish.ts';
import type { Job } from './job.ts';

/** How a clone stands when its agent starts. */
export interface Resumed {
  /** Its files are as the task's last run on this machine left them. */
  continued: boolean;
  conflict?: Conflict;
}

/**
 * Brings a task's clone up to date. It goes on from the newest of its own folder, any machine's snapshot and its
 * branch, and then takes in what others have pushed. `start` is the commit for a new clone, if not the branch's.
 */
export async function resume(job: Job, clone: Clone, start?: string): Promise<Resumed> {
  const { run, state, mirror, branch } = job;
  const { taskId } = run.grant;
  const { earlier } = clone;
  const own = earlier?.taskId === taskId ? earlier : undefined;
  const settled = state?.fencingToken ?? 0;
  const snapshot = job.snapshots.newest(Math.max(settled, own?.fencingToken ?? 0));
  const overtaken =
    own &&
    (snapshot ||
      settled > own.fencingToken ||
      own.stores[0] !== mirror.repo.dir ||
      own.branch !== branch.name);
  // Work that was begun on another base, and is on no branch yet, would bring that base's commits along.
  const misplaced =
    own?.address && !overtaken && job.spec.base && own.base !== job.base.name && !branch.sources.length;
  const outdated = overtaken || misplaced;
  if (outdated) await putAway(job, clone, own);
  if (misplaced) {
    await job.snapshots.clear({ ownToo: true });
    await job.comment(
      `The base is now ${job.base.name}, so the task starts again from there. To read its earlier work: company-agents run patch ${own.runId.slice(0, 8)}`,
    );
  }

  const target = await job.target();
  let sound = true;
  if (earlier && !outdated) sound = (await clone.reopen()) && Boolean(own);
  else {
    const pushed = (await branch.tip()) ?? target.commit;
    const position = snapshot ? await positionOf(mirror.repo, snapshot) : { commit: start ?? pushed };
    const floor =
      (snapshot && (await mirror.repo.mergeBase(position.commit, start ?? pushed))) || (start ?? pushed);
    await clone.create(position, floor, floor === pushed ? floor : null);
    await restoreScratch(job.parts.home, clone.folder, clone.record.ownFolders);
    if (snapshot)
      run.log.write(
        'system',
        `Going on from the snapshot of the run with fencing token ${snapshot.fencingToken}.`,
      );
  }

  const sources = [...branch.sources, ...(state?.behindBase || state?.landedAs ? [target] : [])];
  const { floor } = clone.record;
  const commits = sources.map(({ commit }) => commit).filter((commit) => commit !== floor);
  const behind = commits.length > 0 && (await mirror.repo.commitsBetween([floor], ...commits)).length > 0;
  const continued = Boolean(own) && !outdated;
  if (sound && !behind) return { continued };
  return { continued, conflict: (await takeInto(job, clone, sources))?.conflict };
}

export async function takeInto(job: Job, clone: Clone, sources: Source[]) {
  const { agent, title, runId } = job.run.grant;
  // Its files may hold what was copied in for an earlier run.
  await copyOwnersFiles(job, clone);
  const bundle = { path: runFiles(job.parts.home, runId).bundle };
  return clone.update(sources, {
    by: agent,
    message: job.redacted(`Unfinished: ${title}`),
    secrets: job.unpushable,
    bundle,
  });
}

/** The task goes on from other files than these. What only this folder has goes to the saved work of the run that left it. */
async function putAway(
  { site, run }: Job,
  { folder }: Clone,
  { runId, ownFolders }: CloneRecord,
): Promise<void> {
  const { bundle, read } = runFiles(site.home, runId);
  const whole =
    read()?.saved || (await capture(site, folder, { ...UNCOMMITTED_WORK, bundle: { path: bundle } })).whole;
  await keepScratch(site.home, folder, ownFolders);
  if (!whole) {
    const aside = join(dirname(folder), `kept-${runId}`);
    await rename(folder, aside);
    run.log.write(
      'system',
      `Not all of this machine's older copy could be saved, so it stays in ${aside} until you remove it.`,
    );
  }
  run.log.write(
    'system',
    `This machine's older copy was put away. To read it: company-agents run patch ${runId.slice(0, 8)}`,
  );
}
