import type { Route } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { truncate } from '@company-agents/shared/text';
import { z } from 'zod';

/** An id, the start of one, a number or a slug. */
const REFERENCE = /^#?[\p{L}\p{M}\p{N}_-]*$/u;

/** A path is sent in plaintext, so text that cannot be a reference is never sent for lookup. */
export function checkReferences(params: Record<string, string | undefined>): void {
  for (const [name, ref = ''] of Object.entries(params)) {
    if (REFERENCE.test(ref)) continue;
    throw new ApiError(
      'not_found',
      `There is no ${name.replace(/Id$/, '')} "${truncate(ref, 200)}". Give its id or slug.`,
    );
  }
}

/** Later sealed fields are bound to the id in the response, so it must be the record that was asked for. */
export function checkSameRecord(
  route: Route,
  params: Record<string, string | undefined>,
  answer: unknown,
): void {
  const name = route.method === 'GET' ? route.path.match(/:(\w+)$/)?.[1] : undefined;
  const asked = name && params[name]?.toLowerCase();
  // An approval has no slug or number, so even part of its id can be checked.
  if (!asked || !(name === 'approvalId' || z.regexes.guid.test(asked))) return;
  if (String((answer as { id?: unknown } | null)?.id).startsWith(asked)) return;
  throw new ApiError(
    'seal_broken',
    `The control plane was asked for ${asked}, and answered with another record.`,
  );
}
