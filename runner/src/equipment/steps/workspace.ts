import { join } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import type { RunHandle } from '../../run/handle.ts';
import type { RunSetup } from '../../run/setup.ts';
import { lockFolder } from '../../workspace/clone-record.ts';
import { workspaceRoot } from '../../workspace/records.ts';
import { LOCAL_BRANCH, WorkflowWorkspace } from '../../workspace/workflow-workspace.ts';
import { Authoring } from '../work/authoring.ts';
import { Job } from '../work/job.ts';
import { openRepositoryWork } from '../work/open.ts';
import { takeInto } from '../work/resume.ts';
import type { WorkParts } from '../work/site.ts';
import { CHECKPOINT_FILES } from '../work/stages.ts';
import type { Step } from './step.ts';

/** Gives a workflow's step the run's workspace, or a copy of it if another step may run at the same time. */
export async function enterWorkflowWorkspace(
  parts: WorkParts,
  setup: RunSetup,
  run: RunHandle,
  { brief, definition, scope }: Step,
): Promise<void> {
  const { repository } = definition;
  const branch = scope.run.branch ?? LOCAL_BRANCH;
  const spec = { repository: repository?.url, base: repository?.base, setup: repository?.setup, branch };
  if (run.grant.stage) return openRepositoryWork(parts, setup, run, spec);

  const folder = run.workspace.path;
  setup.afterReport.use(await lockFolder(folder, run.signal));
  const shared = WorkflowWorkspace.forStep(parts.home, brief.workspaceId, {
    path: join(workspaceRoot(parts.home, parts.config.current), brief.workspaceId),
    companyId: run.companyId,
    workflowRunId: brief.workflowRunId,
    keep: run.grant.keep,
    remote: repository && { url: repository.url, base: repository.base, branch },
  });
  shared.note({ ended: null });
  const job = await Job.begin(
    parts,
    setup,
    run,
    spec,
    repository ? undefined : (site) => shared.openStore(site),
  );
  const start = (await job.branch.tip()) ?? job.base.commit;
  const clone = job.cloneAt(folder);
  await shared.recover(clone, job.mirror, start);
  const copyOf = folder === shared.path ? undefined : await updateShared(job, shared);
  if (!shared.record.base)
    shared.note({ base: (await job.mirror.repo.mergeBase(start, job.base.commit)) ?? start, head: start });

  await Authoring.begin(job, clone, {
    workspaceId: brief.workspaceId,
    copyOf,
    async finished(tip, summary, site) {
      const { base, head: before } = shared.record;
      const changed = await job.mirror.repo.changedFiles(before ?? tip, tip);
      shared.note({ head: (await job.branch.tip()) ?? tip });
      job.site = site;
      if (copyOf) await updateShared(job, shared).catch((error) => run.log.write('system', messageOf(error)));
      return {
        summary,
        commit: tip,
        changedFiles: changed.slice(0, CHECKPOINT_FILES),
        branch: repository && tip !== base ? branch : null,
      };
    },
  });
}

/** Brings the run's own folder level with its branch while steps work in copies, and returns the commit that it is then on. */
async function updateShared(job: Job, shared: WorkflowWorkspace): Promise<string> {
  using _ = await lockFolder(shared.path, job.site.signal);
  const clone = job.cloneAt(shared.path);
  const tip = (await job.branch.tip()) ?? job.base.commit;
  await shared.recover(clone, job.mirror, tip);
  if (!clone.earlier) {
    await clone.create({ commit: tip });
    return tip;
  }
  await clone.reopen();
  const taken = await takeInto(job, clone, job.branch.sources);
  return taken && !taken.conflict ? taken.commit : tip;
}
