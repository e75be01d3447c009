import type { WorkSpec } from '@company-agents/shared/contract/work';
import { ApiError } from '@company-agents/shared/errors';
import { specFrom } from '../../equipment/work/settings.ts';
import type { GatewayContext } from './context.ts';
import { checkHasRepository, projectSpec, readSettings, trustWritten, workPlanOf } from './work-settings.ts';

/** The `work` and `workPlan` that each task of a routine gets, apart from its branch. */
export async function workForRoutine(
  context: GatewayContext,
  companyId: string,
  { projectId, assigneeAgentId }: { projectId: string | null; assigneeAgentId: string | null },
  given: WorkSpec | null | undefined,
  before?: WorkSpec | null,
) {
  if (!given && !before && !projectId) return {};
  const settings = await readSettings(context, given, before);
  const project = await projectSpec(context.call, projectId);
  const work = specFrom(settings, project);
  checkHasRepository(work, given);
  if (work?.reviewer && work.reviewer === assigneeAgentId) {
    if (settings.own.reviewer)
      throw new ApiError(
        'conflict',
        'Nobody reviews their own work. Choose another agent, or another reviewer.',
      );
    work.reviewer = 'person';
  }
  trustWritten(context, companyId, given, work, before, project);
  return { work, workPlan: workPlanOf(context, companyId, work) };
}
