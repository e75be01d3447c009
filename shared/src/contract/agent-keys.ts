import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { clientId, id, name, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';

export const agentKey = z.object({
  id,
  agentId: id,
  name: sealed(name, 'agentKey.name'),
  createdAt: time,
  revokedAt: time.nullable(),
});

/** A key as the control plane learns of it. The key itself never leaves the machine that made it. */
export const hashedAgentKey = z.strictObject({
  id: clientId,
  name: agentKey.shape.name,
  tokenHash: z.hash('sha256'),
});

const KEYS = `${COMPANY}/agents/:agentId/keys`;

export const agentKeyRoutes = defineRoutes({
  'agentKeys.create': {
    ...onGateway.post(KEYS, 'operator'),
    summary: "Make an API key with one agent's rights. It is shown only in this answer.",
    body: z.strictObject({ name: name.default('default') }),
    response: agentKey.extend({ token: z.string() }),
    status: 201,
  },
  'agentKeys.register': {
    ...onCompany.post(`${COMPANY}/agents/:agentId/key-hashes`, 'operator'),
    summary: 'Record the hash of a new key',
    direct: true,
    body: hashedAgentKey,
    response: agentKey,
    status: 201,
  },
  'agentKeys.list': {
    ...onCompany.get(KEYS, 'viewer'),
    summary: "An agent's keys, without their values",
    response: z.array(agentKey),
  },
  'agentKeys.revoke': {
    ...onCompany.delete(`${KEYS}/:agentKeyId`, 'operator'),
    summary: 'Revoke a key, by id or the start of its id',
    response: agentKey,
  },
});
