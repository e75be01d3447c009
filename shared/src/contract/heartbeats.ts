import { z } from 'zod';
import { id, ok, reason } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';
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
    ...onGateway.post(`${ONE_AGENT}/heartbeat/invoke`, 'operator'),
    summary: "Run an agent's standing `loop` instruction now, unless it has work already",
    response: wake,
    status: 202,
  },
  'heartbeats.start': {
    ...onCompany.post(`${ONE_AGENT}/heartbeat/start`, 'operator'),
    summary: 'Start a heartbeat, with the task that a machine made of the `loop` instruction',
    direct: true,
    body: z.strictObject({
      source: z.enum(['interval', 'manual']),
      task: z.strictObject({ id, title: taskTitle, description: taskDescription }).nullable(),
    }),
    response: wake,
  },
  'heartbeats.report': {
    ...onCompany.post(`${ONE_AGENT}/heartbeat`, 'operator'),
    summary: 'For an agent that runs elsewhere: say that it is alive. It sets `lastHeartbeatAt`.',
    agents: true,
    response: ok,
  },
});
