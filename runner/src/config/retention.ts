import { identifier } from '@company-agents/shared/contract/common';
import { z } from 'zod';

const days = z.number().min(0).max(36_500);

/** `retention` in `config.json`. */
export const retentionSettings = z.strictObject({
  /** The workspace of a run that did not succeed. */
  failedDays: days.default(7),
  /** Beyond this many failed workspaces, the oldest are pruned early. */
  maxFailed: z.int().min(0).default(200),
  logDays: days.default(30),
  savedWorkDays: days.default(90),
  /** Limits logs and saved work together. Beyond it the oldest are pruned early, logs first. */
  maxStoredMb: z.number().min(0).default(5120),
});

/** `archives` in `config.json`: by company id, where this machine moves its old work each day. */
export const archiveSchedules = z.record(
  identifier,
  z.strictObject({
    olderThanDays: days,
    /** A relative path starts at the folder of `config.json`. */
    folder: z.string().min(1),
  }),
);
