import { z } from 'zod';
import { clientId, id, name, time } from './common.ts';
import { enrolment } from './devices.ts';
import { certificate, epoch, keyWrap, opaque, removal } from './keys.ts';
import { member, role } from './members.ts';
import { COMPANY, defineRoutes } from './route.ts';

const DAY_SEC = 86_400;

export const planeUrl = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }).max(500);
export const passphrase = z.string().trim().min(12, 'must be at least 12 characters').max(1000);

export const invite = z.object({
  id,
  role,
  /** What the new member will be called. Null means their machine's name. */
  name: name.nullable(),
  /** Set where the invite adds a device to this member. */
  memberId: id.nullable(),
  status: z.enum(['open', 'used', 'expired', 'revoked']),
  /** The device that used it. */
  deviceId: id.nullable(),
  expiresAt: time,
  createdAt: time,
});
export type Invite = z.output<typeof invite>;

const terms = z.strictObject({
  id: clientId,
  /** Defaults to operator. A member's further device has that member's role. */
  role: role.optional(),
  name: name.optional(),
  memberId: id.optional(),
  expiresInSec: z
    .int()
    .min(1)
    .max(30 * DAY_SEC, 'can be at most 30 days')
    .default(DAY_SEC),
});

export const newInvite = terms.extend({
  /** Where the other machine reaches the control plane, if not where this one does. */
  url: planeUrl.optional(),
});

export const recoveryKit = z.object({ id, memberId: id, createdAt: time });

const seated = z.object({ company: z.object({ id, name }), member });
export type Seated = z.output<typeof seated>;

export const inviteRoutes = defineRoutes({
  'invites.create': {
    method: 'POST',
    path: `${COMPANY}/invites`,
    summary: 'Make a single-use invite. Its code is shown once, and unlocks the company key.',
    servedBy: 'gateway',
    access: 'owner',
    body: newInvite,
    response: invite.extend({ code: z.string(), url: z.string() }),
    status: 201,
  },
  'invites.store': {
    method: 'PUT',
    path: `${COMPANY}/invites`,
    summary: 'Store an invite: the hash of its token, and the keys sealed under its secret',
    servedBy: 'directory',
    access: 'owner',
    direct: true,
    body: terms.extend({ tokenHash: z.hash('sha256'), epoch, sealedKeys: opaque(1_000_000) }),
    response: invite,
  },
  'invites.list': {
    method: 'GET',
    path: `${COMPANY}/invites`,
    summary: 'The newest 500 invites',
    servedBy: 'directory',
    access: 'owner',
    response: z.array(invite),
  },
  'invites.revoke': {
    method: 'DELETE',
    path: `${COMPANY}/invites/:inviteId`,
    summary: 'Revoke an invite that has not been used',
    servedBy: 'directory',
    access: 'owner',
    response: invite,
  },
  'invites.redeem': {
    method: 'POST',
    path: '/api/invites/redeem',
    summary: 'Spend an invite on a device. The same device may repeat this until it has certified itself.',
    servedBy: 'directory',
    access: 'pass',
    direct: true,
    body: enrolment.extend({ memberName: name.optional() }),
    response: seated.extend({ sealedKeys: z.string() }),
  },
  'recoveryKits.create': {
    method: 'POST',
    path: `${COMPANY}/recovery-kits`,
    summary: "Make a recovery kit for the calling owner. `file` is the kit's text, shown once.",
    servedBy: 'gateway',
    access: 'owner',
    body: z.strictObject({ passphrase }),
    response: recoveryKit.extend({ file: z.string() }),
    status: 201,
  },
  'recoveryKits.store': {
    method: 'PUT',
    path: `${COMPANY}/recovery-kits`,
    summary: "Store a recovery kit's certificate and the hash of its token",
    servedBy: 'directory',
    access: 'owner',
    direct: true,
    body: z.strictObject({ id, tokenHash: z.hash('sha256'), epoch, certificate }),
    response: recoveryKit,
  },
  'recoveryKits.list': {
    method: 'GET',
    path: `${COMPANY}/recovery-kits`,
    summary: 'The recovery kits, each with the wrapped keys that only it can open',
    servedBy: 'directory',
    access: 'owner',
    response: z.array(recoveryKit.extend({ wraps: z.array(keyWrap) })),
  },
  'recoveryKits.revoke': {
    method: 'DELETE',
    path: `${COMPANY}/recovery-kits/:kitId`,
    summary: 'Revoke a recovery kit, and rotate the key',
    servedBy: 'directory',
    access: 'owner',
    response: removal,
  },
  'recoveryKits.redeem': {
    method: 'POST',
    path: '/api/recovery-kits/redeem',
    summary: "Add a device to the kit's owner",
    servedBy: 'directory',
    access: 'pass',
    direct: true,
    body: enrolment,
    response: seated.extend({ wraps: z.array(keyWrap) }),
  },
});
