import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { author, id, ok, page, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';

/** Clear facts only: an entry names what changed, never a sealed field's content. */
export const auditDetails = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]));
export type AuditDetails = z.output<typeof auditDetails>;

const hash = z.string().regex(/^[0-9a-f]{64}$/, 'must be a SHA-256 hash in hex');

/** The newest entry at some moment. Its hash stands for the whole history up to there. */
export const auditHead = z.object({ seq: z.int().min(1), hash });
export type AuditHead = z.output<typeof auditHead>;

export const auditEntry = z.object({
  seq: z.int(),
  at: time,
  actor: author,
  /** `<subject kind>.<what happened>`, such as `task.created`. */
  action: z.string(),
  subjectId: id,
  details: auditDetails,
  /** Covers this entry and the hash of the one before. */
  hash: z.string(),
});
export type AuditEntry = z.output<typeof auditEntry>;

/** A machine's word that it checked the history up to a head. Each machine's newest is kept. */
export const auditSignature = z.object({
  ...auditHead.shape,
  deviceId: id,
  /** Ed25519, in base64url. The seal shows that a holder of the company's key vouches for it. */
  publicKey: sealed(z.string().max(100), 'device.auditKey'),
  signature: z.string().max(100),
});
export type AuditSignature = z.output<typeof auditSignature>;

export const auditProblem = z.object({
  kind: z.enum(['edited', 'removed', 'rewritten', 'truncated', 'bad_signature']),
  seq: z.int(),
  message: z.string(),
});
export type AuditProblem = z.output<typeof auditProblem>;

export const auditVerdict = z.object({
  ok: z.boolean(),
  entries: z.int(),
  head: auditHead.nullable(),
  /** The newest entry that a good signature covers, or 0. */
  signedThrough: z.int(),
  /** The newest entry that this machine had seen before the check, or 0. */
  rememberedThrough: z.int(),
  /** The newest entry that has left for an archive, or 0. `entries` counts those after it. */
  archivedThrough: z.int(),
  problems: z.array(auditProblem),
});
export type AuditVerdict = z.output<typeof auditVerdict>;

const AUDIT = `${COMPANY}/audit`;

export const auditRoutes = defineRoutes({
  'audit.list': {
    ...onCompany.get(AUDIT, 'viewer'),
    summary: 'The audit log. `after` is the last `seq` of the page before.',
    query: page.extend({
      after: z.coerce.number().int().min(0).optional(),
      order: z.enum(['asc', 'desc']).default('desc'),
      /** An action, or a kind of subject such as `task`. */
      action: z.string().max(100).optional(),
      /** Entries about this record, or that name it as their task. */
      subjectId: id.optional(),
      actorId: id.optional(),
    }),
    response: z.array(auditEntry),
  },
  'audit.verify': {
    ...onGateway.post(`${AUDIT}/verify`, 'viewer'),
    summary:
      "Check the whole log against its hashes, its signatures and this machine's memory, and sign it if whole",
    response: auditVerdict,
  },
  'audit.accept': {
    ...onGateway.post(`${AUDIT}/accept`, 'viewer'),
    summary: 'Make this machine accept the log as it now stands, as after restoring an older backup',
    response: auditVerdict,
  },
  'audit.signatures': {
    ...onCompany.get(`${AUDIT}/signatures`, 'viewer'),
    summary: "Each machine's newest signature",
    response: z.array(auditSignature),
  },
  'audit.sign': {
    ...onCompany.put(`${AUDIT}/signatures`, 'operator'),
    summary: "Store this machine's signature",
    direct: true,
    body: auditSignature,
    response: ok,
  },
  'audit.noteAcceptance': {
    ...onCompany.post(`${AUDIT}/acceptances`, 'operator'),
    summary: 'Record that this machine gave up the history that it knew, and drop the signatures named',
    direct: true,
    body: z.strictObject({ forgotten: auditHead.nullable(), dropSignaturesOf: z.array(id).max(10_000) }),
    response: ok,
  },
});
