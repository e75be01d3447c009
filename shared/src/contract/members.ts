import { z } from 'zod';
import { id, name, time } from './common.ts';
import { removal } from './keys.ts';
import { COMPANY, defineRoutes, onDirectory, ROLES } from './route.ts';

export const role = z.enum(ROLES);

export const member = z.object({
  id,
  name,
  role,
  /** The calling device acts for this member. */
  current: z.boolean(),
  createdAt: time,
});
export type Member = z.output<typeof member>;

export const device = z.object({
  id,
  name,
  memberId: id,
  /** This is the calling device. */
  current: z.boolean(),
  createdAt: time,
});
export type Device = z.output<typeof device>;

export const memberRoutes = defineRoutes({
  'members.list': {
    ...onDirectory.get(`${COMPANY}/members`, 'viewer'),
    summary: 'Every member',
    response: z.array(member),
  },
  'members.update': {
    ...onDirectory.patch(`${COMPANY}/members/:memberId`, 'owner'),
    summary: "Change a member's name or role. A new role takes effect at once.",
    body: z.strictObject({ name, role }).partial(),
    response: member,
  },
  'members.remove': {
    ...onDirectory.delete(`${COMPANY}/members/:memberId`, 'owner'),
    summary: 'Remove a member with their devices and recovery kits, and rotate the key',
    response: removal,
  },
  'devices.list': {
    ...onDirectory.get(`${COMPANY}/devices`, 'viewer'),
    summary: "Every member's devices",
    response: z.array(device),
  },
  'devices.remove': {
    ...onDirectory.delete(`${COMPANY}/devices/:deviceId`, 'owner'),
    summary: 'Remove a device: close its socket, end its leases and rotate the key',
    response: removal,
  },
});
