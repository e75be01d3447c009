import { z } from 'zod';
import { id, jsonObject } from './common.ts';
import { COMPANY, defineRoutes } from './route.ts';

/** Adapters whose `adapterConfig` says what to run or call. A machine runs one only if its owner approved it. */
export const needsTrust = (adapterType: string): boolean =>
  adapterType === 'process' || adapterType === 'http';

export const trust = z.object({
  agentId: id,
  adapterType: z.string(),
  adapterConfig: jsonObject,
  /** Names this exact `adapterConfig`. */
  digest: z.string(),
  needed: z.boolean(),
  trusted: z.boolean(),
});

const onThisMachine = {
  path: `${COMPANY}/agents/:agentId/trust`,
  servedBy: 'gateway',
  access: 'operator',
  response: trust,
} as const;

export const trustRoutes = defineRoutes({
  'trust.get': {
    ...onThisMachine,
    method: 'GET',
    summary: "Whether this machine may run an agent's command",
  },
  'trust.grant': {
    ...onThisMachine,
    method: 'PUT',
    summary: "Let this machine run an agent's command. `digest` is that of the command that was read.",
    body: z.strictObject({ digest: z.string() }),
  },
  'trust.revoke': {
    ...onThisMachine,
    method: 'DELETE',
    summary: "Stop this machine from running an agent's command",
  },
});
