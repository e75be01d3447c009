import type { Call } from '@company-agents/shared/api/routes';
import { readAll } from '@company-agents/shared/contract/paging';
import { ApiError } from '@company-agents/shared/errors';
import { didYouMean, recordsNamed } from '@company-agents/shared/input/names';
import { z } from 'zod';

/**
 * The path's parameters with an agent's or team's display name replaced by its id, after a lookup by slug
 * has failed with `error`. The name is compared here, so that what was typed is not sent in plaintext.
 */
export async function withDisplayNames(
  call: Call,
  params: Record<string, string>,
  error: unknown,
): Promise<Record<string, string>> {
  const key = params.agentId === undefined ? 'teamId' : 'agentId';
  const typed = params[key];
  const isMissing = error instanceof ApiError && error.code === 'not_found';
  if (
    !isMissing ||
    !typed ||
    z.regexes.guid.test(typed) ||
    !error.message.startsWith(`There is no ${key.slice(0, -2)} `)
  )
    throw error;
  const records: { id: string; slug: string; name: string; status?: string }[] = await (key === 'agentId'
    ? readAll((query) => call('agents.list', { query }))
    : readAll((query) => call('teams.list', { query }))
  ).catch((cause) => Promise.reject(cause instanceof ApiError ? cause : error));
  const active = records.filter(({ status }) => status !== 'terminated');
  const found = recordsNamed(active, typed);
  const slugs = (found.length ? found : active).map(({ slug }) => slug);
  if (!found[0]) throw new ApiError('not_found', error.message + didYouMean(typed, slugs));
  if (found[1])
    throw new ApiError('invalid_request', `"${typed}" is ambiguous. Use one of: ${slugs.join(', ')}`);
  return { ...params, [key]: found[0].id };
}
