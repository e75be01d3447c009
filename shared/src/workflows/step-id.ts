import { createHash } from 'node:crypto';

/** A workflow run, and the version or routine that it is a run of. */
export interface RunOfSteps {
  id: string;
  ownerId: string;
  versionId: string | null;
}

/**
 * The id of a step's task or approval. It is derived, and sealed fields are bound to it, so a runner
 * can tell that an output or a decision belongs to this step of this run of this version, and to no other.
 */
export function stepRecordId({ id, ownerId, versionId }: RunOfSteps, index: number, attempt: number): string {
  const hex = createHash('sha256')
    .update(`step 1 ${id} ${versionId ?? ownerId} ${index} ${attempt}`)
    .digest('hex');
  // A version 8 UUID, which RFC 9562 leaves for ids that an application derives.
  return hex.replace(/^(.{8})(.{4}).{4}.(.{3})(.{12}).*/, '$1-$2-857e-9$3-$4');
}

/** No other record has an id of this form, so a step cannot be passed off as a plain task, nor its id be taken. */
export const isStepId = (id: string): boolean => id.startsWith('857e-9', 14);
