import { z } from 'zod';
import { id, time } from './common.ts';
import { COMPANY, defineRoutes } from './route.ts';

/** Something changed. It names the record; read that again to see how. */
export const change = z.object({ action: z.string(), subjectId: id, taskId: id.optional() });
export type Change = z.output<typeof change>;

export const machine = z.object({
  id,
  name: z.string(),
  version: z.string(),
  controlPlane: z.object({ url: z.string(), embedded: z.boolean() }),
  maxRuns: z.int(),
  activeRuns: z.int(),
  adapters: z.array(z.string()),
  labels: z.array(z.string()),
  draining: z.boolean(),
  runs: z.array(
    z.object({
      id,
      companyId: id,
      taskId: id,
      agent: z.string(),
      title: z.string(),
      startedAt: time,
      frozen: z.boolean(),
    }),
  ),
  /** `problem` says why a company is not connected. */
  companies: z.array(
    z.object({ id, connected: z.boolean(), problem: z.string().nullable(), unsentEvents: z.int() }),
  ),
});
export type MachineState = z.output<typeof machine>;

export const machineRoutes = defineRoutes({
  'machine.get': {
    method: 'GET',
    path: '/api/machine',
    summary: 'This machine and its links',
    servedBy: 'gateway',
    access: 'device',
    response: machine,
  },
  'changes.watch': {
    method: 'GET',
    path: `${COMPANY}/events`,
    summary:
      'Server-sent events: `ready` whenever the stream starts or resumes, a `change` for each change, and `offline` when the control plane is lost',
    servedBy: 'gateway',
    access: 'viewer',
    response: change,
    produces: 'text/event-stream',
  },
});
