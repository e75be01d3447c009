import { removeClone } from '../../workspace/clone-record.ts';
import { runCommand } from './commands.ts';
import { furnish } from './furnish.ts';
import type { Job } from './job.ts';

/** Runs the task's check on one commit, in a clean checkout. If it fails, this returns why. */
export async function runCheck(job: Job, commit: string): Promise<string | undefined> {
  const { run, spec, parts } = job;
  if (!spec.check) return undefined;
  job.checkTrusted(spec.setup, spec.check);
  const clone = job.cloneAt(run.workspace.path, { disposable: true });
  job.setup.afterReport.defer(() => removeClone(parts.home, clone.folder));
  await clone.create({ commit });
  return (await furnish(job, clone, spec.setup)) ?? (await runCommand(job, 'check', spec.check));
}
