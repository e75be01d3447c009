import { z } from 'zod';
import { id, time } from './common.ts';
import { COMPANY, defineRoutes, onGateway } from './route.ts';

/** Something changed. It names the record; read that again to see how. */
export const change = z.object({ action: z.string(), subjectId: id, taskId: id.optional() });
export type Change = z.output<typeof change>;

export const machine = z.object({
  id,
  name: z.string(),
  version: z.string(),
  controlPlane: z.object({
    url: z.string(),
    embedded: z.boolean(),
    /** It is of an earlier release than this machine, and refuses what that release lacks. */
    tooOld: z.boolean(),
  }),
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
    ...onGateway.get('/api/machine', 'device'),
    summary: 'This machine and its links',
    response: machine,
  },
  'changes.watch': {
    ...onGateway.get(`${COMPANY}/events`, 'viewer'),
    summary:
      'Server-sent events: `ready` whenever the stream starts or resumes, a `change` for each change, and `offline` when the control plane is lost',
    response: change,
    produces: 'text/event-stream',
  },
});
