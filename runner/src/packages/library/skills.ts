import type { Call } from '@company-agents/shared/api/routes';
import type { InlineFiles } from '@company-agents/shared/contract/files';
import { importRequest } from '@company-agents/shared/contract/packages';
import { readAll } from '@company-agents/shared/contract/paging';
import type { Skill } from '@company-agents/shared/contract/skills';
import { ApiError } from '@company-agents/shared/errors';
import type { Home } from '../../base/paths.ts';
import { checkReadable } from '../company-state.ts';
import { toInline } from '../files.ts';
import type { ImportContext } from '../import/context.ts';
import { applyImport, previewImport } from '../import/import.ts';
import { fetchReference, forgetFetches } from '../sources/skill-references.ts';
import { readFiles } from '../stored-files.ts';

export async function createSkill(
  context: ImportContext,
  companyId: string,
  files: InlineFiles,
  replace: boolean,
  warn: (message: string) => void,
) {
  const request = importRequest.parse({
    source: { type: 'inline', files },
    include: { skills: true },
    collisionStrategy: replace ? 'replace' : 'rename',
  });
  const { package: found, plan, warnings } = await previewImport(context, request, companyId);
  const [item] = plan.items;
  if (found.kind !== 'skill' || !item)
    throw new ApiError('invalid_request', 'A skill needs a SKILL.md at its top.');
  if (item.action === 'rename')
    throw new ApiError('conflict', `${item.reason} Name it otherwise, or replace it.`);
  await applyImport(context, request, companyId);
  for (const warning of warnings) warn(warning);
  return findSkill(context.call, item.slug);
}

export async function readSkill(
  { call, home }: { call: Call; home: Home },
  ref: string,
  form: 'stored' | 'fetched',
) {
  const skill = await findSkill(call, ref);
  const files = await readFiles(call, skill.id);
  if (form === 'stored' || !skill.source) return { ...skill, files: toInline(files) };
  forgetFetches();
  const fetched = await fetchReference(home, skill.slug, skill.source);
  return { ...skill, files: toInline(new Map([...files, ...fetched])) };
}

/** Slugs are sealed, so only a machine can look one up. */
async function findSkill(call: Call, ref: string): Promise<Skill> {
  const skills = await readAll((query) => call('skills.list', { query }));
  const skill = skills.find(({ id, slug }) => id === ref || slug === ref.toLowerCase());
  if (!skill) throw new ApiError('not_found', `There is no skill "${ref}" in this company.`);
  checkReadable([skill]);
  return skill;
}
