import type { AuditHead } from '@company-agents/shared/contract/audit';
import type { ErrorBody } from '@company-agents/shared/errors';
import { ApiError } from '@company-agents/shared/errors';

/** Errors are returned as values, because a thrown error loses its class when it leaves the object. */
export type Reply = { json: string; head?: AuditHead } | { refusal: ErrorBody };

/** Set by the Worker alone: nothing else can reach an object. */
export const CALLER_HEADER = 'x-caller';

export function unwrap(reply: Reply): string {
  if ('refusal' in reply) throw ApiError.from(reply.refusal);
  return reply.json;
}

/** Anything but an `ApiError` is thrown on, for the Worker to explain. */
export function refusalOf(error: unknown): Reply {
  if (error instanceof ApiError) return { refusal: error.toJSON() };
  throw error;
}
