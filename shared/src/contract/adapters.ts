import { z } from 'zod';
import { id, identifier, ok, time } from './common.ts';
import { COMPANY, defineRoutes, onGateway } from './route.ts';

/** What an adapter can promise about the runtime that it drives. */
export const abilities = z.object({
  /** When cost is known: call by call, only once the run is over, or never. */
  usage: z.enum(['live', 'end', 'none']),
  /** It can hold a tool call until a person approves it. */
  holds: z.boolean(),
  /** A paused run carries on its conversation, and not just from its files and checkpoint. */
  resumes: z.boolean(),
  /** The model provider, where the runtime has only one. */
  provider: identifier.optional(),
});
export type Abilities = z.output<typeof abilities>;

/** A provider that has refused a machine for now. */
export const rest = z.object({ provider: identifier, until: time });
export type Rest = z.output<typeof rest>;

/** Whose rate limit an agent runs into: its runtime's only provider, or the one in `provider/model`. */
export function providerOf(agent: { adapterType: string; model: string | null }, can?: Abilities): string {
  return can?.provider ?? agent.model?.match(/^([^/]+)\//)?.[1] ?? agent.adapterType;
}

/** What to know before hiring onto an adapter. */
export function caveatsOf({ usage, holds }: Abilities): string[] {
  return [
    usage === 'end' &&
      'It reports its cost only when a run ends, so a budget can stop it mid-run only if it is metered.',
    usage === 'none' && 'It reports no cost by itself, so a budget sees only what is booked through the API.',
    !holds && "It cannot hold a tool call for a person's approval.",
  ].filter((caveat) => caveat !== false);
}

export const adapter = z.object({
  name: identifier,
  title: z.string(),
  /** `elsewhere` is an adapter that only other machines know. */
  source: z.enum(['built-in', 'config', 'elsewhere']),
  /** This machine can run it. */
  ready: z.boolean(),
  version: z.string().nullable(),
  problems: z.array(z.string()),
  prerequisites: z.array(z.string()),
  abilities: abilities.nullable(),
  caveats: z.array(z.string()),
  defaultModel: z.string().nullable(),
  machines: z.array(z.object({ id, name: z.string(), online: z.boolean(), resting: z.array(rest) })),
});
export type AdapterInfo = z.output<typeof adapter>;

export const adapterRoutes = defineRoutes({
  'adapters.list': {
    ...onGateway.get(`${COMPANY}/adapters`, 'viewer'),
    summary: "Adapters, and the machines that have each. `versions` asks this machine's programs for theirs.",
    query: z.strictObject({ versions: z.stringbool().default(false) }),
    response: z.array(adapter),
  },
  'adapters.wake': {
    ...onGateway.post('/api/machine/wake', 'device'),
    summary: "End a provider's rest on this machine early",
    body: z.strictObject({ provider: identifier }),
    response: ok,
  },
});
