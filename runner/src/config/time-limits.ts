import { z } from 'zod';
import { DEFAULT_GRACE_SEC, DEFAULT_TIMEOUT_SEC } from './defaults.ts';

export const WEEK_SEC = 7 * 86_400;

export const processLimits = {
  timeoutSec: z
    .number()
    .min(0)
    .max(WEEK_SEC)
    .default(DEFAULT_TIMEOUT_SEC)
    .describe('How long a run may take. 0 is no limit.'),
  graceSec: z
    .number()
    .min(0)
    .max(600)
    .default(DEFAULT_GRACE_SEC)
    .describe('The time between SIGTERM and SIGKILL.'),
};
