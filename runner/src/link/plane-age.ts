import { ApiError } from '@company-agents/shared/errors';
import { VERSION } from '@company-agents/shared/version';

export const HOW_TO_UPGRADE =
  "Its owner upgrades it with: company-agents deploy. If it runs under company-agents serve, upgrade that machine's company-agents and start it again.";

export const PLANE_TOO_OLD = `The control plane is older than this machine (${VERSION}), so repositories, attachments and other newer features are refused. ${HOW_TO_UPGRADE}`;

export const tooOldFor = (feature: string): ApiError =>
  new ApiError('version_mismatch', `The control plane is too old for ${feature}. ${HOW_TO_UPGRADE}`);

/** For `catch`, where a command can do without what an older control plane lacks. */
export const ifTooOld =
  <Fallback>(fallback: Fallback) =>
  (error: unknown): Fallback => {
    if (error instanceof ApiError && error.code === 'version_mismatch') return fallback;
    throw error;
  };
