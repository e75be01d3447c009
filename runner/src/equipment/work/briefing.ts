import type { Branch } from '../../workspace/branch.ts';
import { listFiles } from '../../workspace/capture.ts';
import type { Conflict } from '../../workspace/merge.ts';
import type { Job } from './job.ts';

/** Tells an agent where its work goes, and what happens to it there. */
export function briefAuthor(job: Job, commit: string, conflict: Conflict | undefined): void {
  const { setup, spec, base, branchName: branch, run } = job;
  if (spec.repository)
    setup.facts.work = {
      repository: spec.repository,
      base: base.name,
      branch,
      commit,
      conflicts: conflict?.files ?? [],
    };
  if (spec.repository && !run.grant.step?.version) {
    const lines = [
      `Your folder is a clone of ${spec.repository}, on the branch ${branch}, which starts from origin/${spec.into ?? base.name}.`,
      'Stay on that branch. When you finish, your files are committed and pushed for you, so do not push.',
      spec.check && `This must then pass in a clean checkout, so run it first: ${spec.check}`,
      spec.reviewer && 'The change is then reviewed.',
    ];
    setup.prompt.push(`## Repository\n\n${lines.filter(Boolean).join('\n')}`);
  }
  if (conflict)
    job.tell(
      `A merge of ${conflict.source.name} is under way in your folder. Resolve its conflicts first, and mark each file with \`git add\`: ${listFiles(conflict.files)}.`,
    );
}

/** A branch that a person has checked out is never pushed to, so they are told how to take the work. */
export async function tellIfPending(job: Job, branch: Branch): Promise<void> {
  const folder = job.mirror.refs.has(branch.pendingRef) && (await branch.checkedOutIn());
  if (folder)
    await job.comment(
      `${branch.name} is checked out in ${folder}, so it was not moved. To take the new work, run there: git merge ${branch.pendingRef}`,
    );
}
