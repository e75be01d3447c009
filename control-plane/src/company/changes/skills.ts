import type { newSkill } from '@company-agents/shared/contract/skills';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { skills } from '../store/tables/packages.ts';

export function saveSkill(ctx: Context, skill: Wire<typeof newSkill>): void {
  const changed = { ...skill, updatedAt: ctx.now };
  ctx.db
    .insert(skills)
    .values({ ...changed, createdAt: ctx.now })
    .onConflictDoUpdate({ target: skills.id, set: changed })
    .run();
  audit(ctx, 'skill.saved', skill.id);
}
