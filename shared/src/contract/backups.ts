import { z } from 'zod';
import { auditHead } from './audit.ts';
import { id, name, ok, time } from './common.ts';
import { epoch, epochKeys } from './keys.ts';
import { member } from './members.ts';
import { COMPANY, defineRoutes, onCompany, onDirectory, onGateway } from './route.ts';

/** Small enough for a Worker on the free plan to pass on within its CPU time. */
export const PART_BYTES = 256 * 1024;
/** A company's object holds 10 GB. */
const MOST_PARTS = 40_000;

const part = z.strictObject({ base64: z.base64().max(Math.ceil(PART_BYTES / 3) * 4) });

/** Every table of a company at one instant, as a stream of bytes cut into parts. */
export const snapshot = z.object({
  id,
  /** How many migrations had been applied to the tables. */
  schema: z.int().min(1),
  parts: z.int().min(1).max(MOST_PARTS),
  rows: z.int(),
  auditHead,
  createdAt: time,
});

/** All of a backup but its parts. */
export const manifest = z.object({
  companyId: id,
  snapshot,
  /** The current one made the backup, and becomes the member of the machine that restores it. */
  members: z.array(member).max(5000),
});
export type Manifest = z.output<typeof manifest>;

const restored = z.object({ id, name, rows: z.int(), createdAt: time });

export const backupRoutes = defineRoutes({
  'snapshots.create': {
    ...onCompany.post(`${COMPANY}/snapshots`, 'owner'),
    summary: 'Copy the whole company aside, to be read in parts. This replaces any earlier snapshot.',
    slow: true,
    response: snapshot,
    status: 201,
  },
  'snapshots.read': {
    ...onCompany.get(`${COMPANY}/snapshots/:snapshotId/parts/:part`, 'owner'),
    summary: 'One part of a snapshot, counting from 0',
    response: part,
  },
  'snapshots.delete': {
    ...onCompany.delete(`${COMPANY}/snapshots/:snapshotId`, 'owner'),
    summary: 'Free the space that a snapshot takes',
    response: ok,
  },
  'restores.upload': {
    ...onDirectory.put('/api/restores/parts', 'device'),
    summary: 'Stage one part of a snapshot, for a company that is not on this control plane',
    body: part.extend({ companyId: id, snapshotId: id, part: z.int().min(0).max(MOST_PARTS) }),
    response: ok,
  },
  'restores.commit': {
    ...onDirectory.post('/api/restores/commit', 'device'),
    summary: 'Make the company from its staged parts, whole or not at all',
    direct: true,
    slow: true,
    body: manifest.extend({ epoch }),
    response: restored,
  },
  'restores.create': {
    ...onGateway.post('/api/restores', 'device'),
    summary: "Keep a company's keys on this machine, make it from its staged parts, and serve it",
    body: manifest.extend({ keys: epochKeys }),
    response: restored,
    status: 201,
  },
});
