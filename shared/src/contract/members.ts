import { z } from 'zod';
import { id, name, time } from './common.ts';
import { removal } from './keys.ts';
import { COMPANY, defineRoutes, ROLES } from './route.ts';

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
    method: 'GET',
    path: `${COMPANY}/members`,
    summary: 'Every member',
    servedBy: 'directory',
    access: 'viewer',
    response: z.array(member),
  },
  'members.update': {
    method: 'PATCH',
    path: `${COMPANY}/members/:memberId`,
    summary: "Change a member's name or role. A new role takes effect at once.",
    servedBy: 'directory',
    access: 'owner',
    body: z.strictObject({ name, role }).partial(),
    response: member,
  },
  'members.remove': {
    method: 'DELETE',
    path: `${COMPANY}/members/:memberId`,
    summary: 'Remove a member with their devices and recovery kits, and rotate the key',
    servedBy: 'directory',
    access: 'owner',
    response: removal,
  },
  'devices.list': {
    method: 'GET',
    path: `${COMPANY}/devices`,
    summary: "Every member's devices",
    servedBy: 'directory',
    access: 'viewer',
    response: z.array(device),
  },
  'devices.remove': {
    method: 'DELETE',
    path: `${COMPANY}/devices/:deviceId`,
    summary: 'Remove a device: close its socket, end its leases and rotate the key',
    servedBy: 'directory',
    access: 'owner',
    response: removal,
  },
});
