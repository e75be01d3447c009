import { z } from 'zod';
import { id, ok, reason } from './common.ts';
import { COMPANY, defineRoutes } from './route.ts';
import { taskDescription, taskTitle } from './tasks.ts';

export const wake = z.object({
  /** `coalesced`: it has work already. `skipped`: it has nothing to do, or may not work. */
  status: z.enum(['started', 'coalesced', 'skipped']),
  taskId: id.nullable(),
  reason: reason.nullable(),
});
export type Wake = z.output<typeof wake>;

const ONE_AGENT = `${COMPANY}/agents/:agentId`;

export const heartbeatRoutes = defineRoutes({
  'heartbeats.invoke': {
    method: 'POST',
    path: `${ONE_AGENT}/heartbeat/invoke`,
    summary: "Run an agent's standing `loop` instruction now, unless it has work already",
    servedBy: 'gateway',
    access: 'operator',
    response: wake,
    status: 202,
  },
  'heartbeats.start': {
    method: 'POST',
    path: `${ONE_AGENT}/heartbeat/start`,
    summary: 'Start a heartbeat, with the task that a machine made of the `loop` instruction',
    servedBy: 'company',
    access: 'operator',
    direct: true,
    body: z.strictObject({
      source: z.enum(['interval', 'manual']),
      task: z.strictObject({ id, title: taskTitle, description: taskDescription }).nullable(),
    }),
    response: wake,
  },
  'heartbeats.report': {
    method: 'POST',
    path: `${ONE_AGENT}/heartbeat`,
    summary: 'For an agent that runs elsewhere: say that it is alive. It sets `lastHeartbeatAt`.',
    servedBy: 'company',
    access: 'operator',
    agents: true,
    response: ok,
  },
});
