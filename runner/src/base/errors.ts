import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';

/** An error in the machine's setup or the user's input. Its message is complete enough to show alone. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export const isDiskFull = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? '') ||
  // Matches git's wording.
  /No space left on device|Disk quota exceeded/.test(messageOf(error));

/** The control plane could not be reached, or has let the lease lapse meanwhile. */
export function isLinkTrouble(error: unknown): boolean {
  if (!(error instanceof ApiError)) return false;
  return isOutage(error) || isOutage(error.cause) || error.code === 'stale_lease';
}
