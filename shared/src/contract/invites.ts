import { z } from 'zod';
import { clientId, id, name, time } from './common.ts';
import { enrolment } from './devices.ts';
import { certificate, epoch, keyWrap, opaque, removal } from './keys.ts';
import { member, role } from './members.ts';
import { COMPANY, defineRoutes, onDirectory, onGateway } from './route.ts';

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
    ...onGateway.post(`${COMPANY}/invites`, 'owner'),
    summary: 'Make a single-use invite. Its code is shown once, and unlocks the company key.',
    body: newInvite,
    response: invite.extend({ code: z.string(), url: z.string() }),
    status: 201,
  },
  'invites.store': {
    ...onDirectory.put(`${COMPANY}/invites`, 'owner'),
    summary: 'Store an invite: the hash of its token, and the keys sealed under its secret',
    direct: true,
    body: terms.extend({ tokenHash: z.hash('sha256'), epoch, sealedKeys: opaque(1_000_000) }),
    response: invite,
  },
  'invites.list': {
    ...onDirectory.get(`${COMPANY}/invites`, 'owner'),
    summary: 'The newest 500 invites',
    response: z.array(invite),
  },
  'invites.revoke': {
    ...onDirectory.delete(`${COMPANY}/invites/:inviteId`, 'owner'),
    summary: 'Revoke an invite that has not been used',
    response: invite,
  },
  'invites.redeem': {
    ...onDirectory.post('/api/invites/redeem', 'pass'),
    summary: 'Spend an invite on a device. The same device may repeat this until it has certified itself.',
    direct: true,
    body: enrolment.extend({ memberName: name.optional() }),
    response: seated.extend({ sealedKeys: z.string() }),
  },
  'recoveryKits.create': {
    ...onGateway.post(`${COMPANY}/recovery-kits`, 'owner'),
    summary: "Make a recovery kit for the calling owner. `file` is the kit's text, shown once.",
    body: z.strictObject({ passphrase }),
    response: recoveryKit.extend({ file: z.string() }),
    status: 201,
  },
  'recoveryKits.store': {
    ...onDirectory.put(`${COMPANY}/recovery-kits`, 'owner'),
    summary: "Store a recovery kit's certificate and the hash of its token",
    direct: true,
    body: z.strictObject({ id, tokenHash: z.hash('sha256'), epoch, certificate }),
    response: recoveryKit,
  },
  'recoveryKits.list': {
    ...onDirectory.get(`${COMPANY}/recovery-kits`, 'owner'),
    summary: 'The recovery kits, each with the wrapped keys that only it can open',
    response: z.array(recoveryKit.extend({ wraps: z.array(keyWrap) })),
  },
  'recoveryKits.revoke': {
    ...onDirectory.delete(`${COMPANY}/recovery-kits/:kitId`, 'owner'),
    summary: 'Revoke a recovery kit, and rotate the key',
    response: removal,
  },
  'recoveryKits.redeem': {
    ...onDirectory.post('/api/recovery-kits/redeem', 'pass'),
    summary: "Add a device to the kit's owner",
    direct: true,
    body: enrolment,
    response: seated.extend({ wraps: z.array(keyWrap) }),
  },
});
