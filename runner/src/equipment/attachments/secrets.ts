import { ApiError } from '@company-agents/shared/errors';
import type { Redactor } from '../../base/redactor.ts';

/** A file cannot be redacted without damaging it, so one that holds a known secret is refused. */
export function refuseSecrets(secrets: Redactor, name: string, content: Buffer): void {
  if (!secrets.foundIn(content)) return;
  throw new ApiError(
    'permission_denied',
    `${name} holds one of this machine's secrets, so it was not attached. Attach a copy without it.`,
  );
}
