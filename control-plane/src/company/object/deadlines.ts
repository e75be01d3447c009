import { turnWindows } from '../changes/caps.ts';
import { releaseRetries } from '../changes/task-status.ts';
import { expireUploads } from '../changes/uploads.ts';
import { expireLeases } from '../flows/leases/expiry.ts';
import { sendNotifications } from '../flows/notifications/queue.ts';
import { fireHeartbeats } from '../flows/org/heartbeats.ts';
import { fireSchedules } from '../flows/triggers/schedules.ts';
import { timeOutWorkflows } from '../flows/workflows/timeouts.ts';
import type { Context } from '../kernel/context.ts';

/**
 * Everything that shares the one alarm. Each acts on what is due at `ctx.now`, and asks for its
 * next deadline with `ctx.effects.wakeAt`.
 */
export const DEADLINES: ((ctx: Context) => void)[] = [
  expireLeases,
  turnWindows,
  releaseRetries,
  fireHeartbeats,
  timeOutWorkflows,
  fireSchedules,
  sendNotifications,
  expireUploads,
];
