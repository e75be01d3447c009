import { z } from 'zod';
import { METERING_REASONS } from './choices.ts';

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
