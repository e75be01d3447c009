import type { WorkState } from '@company-agents/shared/contract/work';
import { UserError } from '../../base/errors.ts';
import type { Ending } from '../../run/handle.ts';
import type { Job } from './job.ts';

export async function openPullRequest(job: Job, _state: WorkState, _commit: string): Promise<Ending> {
  throw new UserError(
    `No forge is known for ${job.spec.repository}, so no pull request was opened. The work is on ${job.branchName}.`,
  );
}
