import { identifier } from '@company-agents/shared/contract/common';
import { z } from 'zod';

const days = z.number().min(0).max(36_500);

/** `retention` in `config.json`. */
export const retentionSettings = z.strictObject({
  failedDays: days.default(7).describe('How long the workspace of a run that did not succeed is kept.'),
  maxFailed: z
    .int()
    .min(0)
    .default(200)
    .describe('Beyond this many such workspaces, the oldest are removed early.'),
  logDays: days.default(30).describe("How long a run's log is kept."),
  savedWorkDays: days
    .default(90)
    .describe("How long saved work is kept, and a repository's mirror that nothing needs."),
  maxStoredMb: z
    .number()
    .min(0)
    .default(5120)
    .describe(
      'The limit on logs and saved work together. Beyond it the oldest are removed early, logs first.',
    ),
});

/** `archives` in `config.json`: by company id, where this machine moves its old work each day. */
export const archiveSchedules = z.record(
  identifier,
  z.strictObject({
    olderThanDays: days.describe('Work that ended this long ago is archived.'),
    folder: z
      .string()
      .min(1)
      .describe('Where the files go. A relative path starts at the folder of `config.json`.'),
  }),
);
