import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { id, name, ok } from './common.ts';
import { COMPANY, defineRoutes, onDirectory, onGateway } from './route.ts';

export const epoch = z.int().min(1).max(10_000);
/** Every epoch of a company's key, oldest first. They never go further than a machine's own gateway. */
export const epochKeys = z.array(z.object({ epoch, key: z.base64url().length(43) })).min(1);
/** Made and read by devices alone. The control plane only stores it. */
export const opaque = (maxChars: number) =>
  z
    .string()
    .max(maxChars)
    .regex(/^[\w-]+(\.[\w-]+)+$/, 'must be sealed');
/** A holder's public key, sealed under the company key: proof that someone with the key vouched for it. */
export const certificate = opaque(500);
/** One epoch's key, for one holder. */
export const keyWrap = z.object({ epoch, wrap: opaque(500) });
export type KeyWrap = z.output<typeof keyWrap>;

const holder = z.object({ id, kind: z.enum(['device', 'recovery_kit']), name });

export const keyRotation = z.object({
  epoch,
  recipients: z.array(holder),
  /** Listed by the control plane, but with no valid certificate. They were given nothing. */
  refused: z.array(holder),
});
export type KeyRotation = z.output<typeof keyRotation>;

export const removal = z.object({
  /** The devices and recovery kits that were removed. */
  removedIds: z.array(id),
  /** Null where the key has yet to be rotated. An owner's machine does that as soon as it can. */
  rotation: keyRotation.nullable(),
});
export type Removal = z.output<typeof removal>;

export const keyState = z.object({
  epoch,
  /** Rises with every change of members, devices, invites or keys. */
  revision: z.int(),
  /** The calling device is an owner's, and a removal has not been followed by a rotation. */
  rotationDue: z.boolean(),
  holders: z.array(holder.extend({ certificate: certificate.nullable() })),
  wraps: z.array(keyWrap),
});
export type KeyState = z.output<typeof keyState>;

export const keyRoutes = defineRoutes({
  'keys.rotate': {
    ...onGateway.post(`${COMPANY}/keys/rotate`, 'owner'),
    summary: 'Make a new company key and hand it to every certified device and recovery kit',
    response: keyRotation,
  },
  'keys.get': {
    ...onDirectory.get(`${COMPANY}/keys`, 'viewer'),
    summary: "Who holds the company key, and the calling device's wrapped keys of epochs beyond `after`",
    direct: true,
    query: z.strictObject({ after: z.coerce.number().int().min(0).default(0) }),
    response: keyState,
  },
  'keys.certify': {
    ...onDirectory.put(`${COMPANY}/keys/certificate`, 'viewer'),
    summary: "Store the calling device's certificate",
    direct: true,
    body: z.strictObject({ epoch, certificate }),
    response: ok,
  },
  'keys.publish': {
    ...onDirectory.put(`${COMPANY}/keys`, 'owner'),
    summary: 'Start the next epoch, unless anything has changed since `revision`',
    direct: true,
    body: z.strictObject({
      epoch,
      revision: z.int(),
      holders: z.array(z.strictObject({ id, certificate, wrap: keyWrap.shape.wrap })).max(LIMITS.keyHolders),
    }),
    response: ok,
  },
});
