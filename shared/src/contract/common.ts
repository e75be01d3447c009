import { z } from 'zod';
import { LIMITS } from '../limits.ts';

export const newId = (): string => crypto.randomUUID();

export const id = z.uuid().toLowerCase();
/** Clients make ids, so sealed fields can be bound to them and every create is safe to retry. */
export const clientId = id.default(newId);
export const time = z.iso.datetime({ offset: true });

const ONE_LINE = /^\P{Cc}*$/u;
export const name = z
  .string()
  .trim()
  .min(1, 'cannot be empty')
  .max(LIMITS.nameChars)
  .regex(ONE_LINE, 'cannot contain line breaks or control characters');
export const title = z.string().trim().min(1, 'cannot be empty').max(LIMITS.titleChars);
export const text = z.string().max(LIMITS.textChars);
export const slug = z
  .string()
  .max(LIMITS.nameChars)
  .regex(
    /^[\p{Ll}\p{Lo}\p{Lm}\p{N}][\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}_-]*$/u,
    'must be lower-case letters, digits and dashes',
  );
/** The name of a model, adapter, tool or label. These travel in clear, so they cannot hold prose. */
export const identifier = z
  .string()
  .max(LIMITS.nameChars)
  .regex(/^[\w@][\w.:/@+=[\]-]*$/, 'must be letters, digits and . _ - : / with no spaces');
export const jsonObject = z.record(z.string(), z.unknown());

/** Lists are bare arrays. Pass the last item's id as `after` for the next page, until one is empty. */
export const page = z.strictObject({
  limit: z.coerce.number().int().min(1).max(LIMITS.pageSize).default(100),
  after: id.optional(),
});

export const ok = z.object({ ok: z.literal(true) });

/** Who did something: a member, an agent, a machine, or the control plane itself. */
export const author = z.object({ type: z.enum(['member', 'agent', 'runner', 'system']), id: id.nullable() });
export type Author = z.output<typeof author>;

/** Why something waits, is blocked or has stopped. The control plane writes it, from clear data only. */
export const reason = z.object({ code: z.string(), message: z.string() });
export type Reason = z.output<typeof reason>;

export const errorBody = z.object({ error: z.object({ code: z.string(), message: z.string() }) });
