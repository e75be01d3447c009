import { messageOf } from '@company-agents/shared/errors';

/** A problem with the machine or what was typed, whose message says all that its reader needs. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export const isDiskFull = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? '') ||
  // As git says it.
  /No space left on device|Disk quota exceeded/.test(messageOf(error));
