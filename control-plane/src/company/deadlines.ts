import type { Context } from './context.ts';
import { expireLeases } from './leases/expiry.ts';
import { turnWindows } from './ledger/incidents.ts';
import { sendNotifications } from './notifications/queue.ts';
import { fireHeartbeats } from './org/heartbeats.ts';
import { releaseRetries } from './tasks/lifecycle.ts';
import { fireSchedules } from './triggers/schedules.ts';
import { timeOutWorkflows } from './workflows/timeouts.ts';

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
];
