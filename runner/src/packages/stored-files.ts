import type { Call } from '@company-agents/shared/api/routes';
import { ApiError } from '@company-agents/shared/errors';
import { type Files, unpack } from './files.ts';

/** A record's files, from the control plane. */
export async function readFiles(call: Call, ownerId: string): Promise<Files> {
  const { id, parts, ...rest } = await call('fileSets.get', { fileSetId: ownerId });
  // The parts decrypt under the id in the response, so that must be the id asked for.
  if (id !== ownerId || 'unreadable' in rest)
    throw new ApiError('seal_broken', `The files of ${ownerId} were forged, altered or moved.`);
  return unpack(parts);
}
