import type { WorkSettings } from '@company-agents/shared/contract/work';
import { readWork } from '../format/work.ts';
import type { Placed, Plan } from './plan.ts';

/** The `work` of an imported record, as a person would give it. The gateway works out the rest when it is applied. */
export function planWork(plan: Plan, item: Placed): { work?: WorkSettings } {
  const { doc, kind, slug } = item;
  const work = readWork(doc, kind === 'project', plan.warnings);
  if (!Object.keys(work).length) return {};
  const warn = (message: string) => plan.warnings.push(`The ${kind} ${slug} ${message}`);
  if (plan.given.ceo) {
    warn('is imported without its repository settings: only a person can give those.');
    return {};
  }
  if (work.reviewer) work.reviewer = reviewerFor(plan, item, work.reviewer);
  if (work.repository)
    warn(`works on ${work.repository}, with the git credentials of the machines that run it.`);
  if (work.land === 'merge') warn('has its work merged into the base.');
  if (work.setup || work.check)
    warn(`brings a set-up or check command, which does not run until you approve it with \`${kind} trust\`.`);
  return { work };
}

/** Work that was to be reviewed is never left with no reviewer. */
function reviewerFor(plan: Plan, { doc, kind, slug }: Placed, written: string): string {
  if (/^person$/i.test(written)) return 'person';
  const id = plan.idOf(doc, 'agent', written);
  if (!id)
    plan.warnings.push(`The ${kind} ${slug} is reviewed by a person, since there is no agent "${written}".`);
  return id ?? 'person';
}
