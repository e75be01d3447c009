import { z } from 'zod';

/** Why a run's model calls go through the meter, or why they do not. Only `api_key` is metered. */
export const METERING_REASONS = {
  api_key: 'It uses an API key, so each model call is held to the budget before it is sent.',
  login: "It uses the runtime's own login, which the meter does not carry.",
  cloud: 'It uses Bedrock, Vertex or another cloud that the meter cannot sign in to.',
  provider: 'The meter does not know the address, the format or the key of its model provider.',
  no_key: 'No API key was found, so the runtime signs in by itself.',
  off: 'The meter is off in config.json.',
  adapter: 'Its adapter does not use the meter.',
} as const;

export type MeteringReason = keyof typeof METERING_REASONS;
export const meteringReason = z.enum(
  /* @__PURE__ */ Object.keys(METERING_REASONS) as [MeteringReason, ...MeteringReason[]],
);

export const metering = z.enum(['metered', 'reported']);

export const meteringOf = (reason: MeteringReason): z.output<typeof metering> =>
  reason === 'api_key' ? 'metered' : 'reported';

export const describeMetering = (reason: MeteringReason): string =>
  `Cost is ${meteringOf(reason)}. ${METERING_REASONS[reason]}`;

/** The least that a budget must have left for the call that the meter refused. Zero is a unit that was not short. */
export const callNeeds = z.object({ micros: z.int().min(0), tokens: z.int().min(0) });
export type CallNeeds = z.output<typeof callNeeds>;
