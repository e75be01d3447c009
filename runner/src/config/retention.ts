import { z } from 'zod';

const days = z.number().min(0).max(36_500);

/** `retention` in `config.json`. */
export const retentionSettings = z.strictObject({
  /** The workspace of a run that did not succeed. */
  failedDays: days.default(7),
  /** Past this many of those, the oldest go early. */
  maxFailed: z.int().min(0).default(200),
  logDays: days.default(30),
  savedWorkDays: days.default(90),
  /** Logs and saved work together. Past it the oldest go early, logs first. */
  maxStoredMb: z.number().min(0).default(5120),
});
