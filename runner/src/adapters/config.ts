import { z } from 'zod';
import { DEFAULT_GRACE_SEC, DEFAULT_TIMEOUT_SEC } from './sdk/adapter.ts';

const WEEK_SEC = 7 * 86_400;

export const processLimits = {
  /** 0 is no limit. */
  timeoutSec: z.number().min(0).max(WEEK_SEC).default(DEFAULT_TIMEOUT_SEC),
  graceSec: z.number().min(0).max(600).default(DEFAULT_GRACE_SEC),
};

export const processConfig = z.strictObject({
  type: z.literal('process'),
  binary: z.string().min(1),
  args: z.array(z.string()).default([]),
  env: z.record(z.string(), z.string()).default({}),
  cwd: z.string().optional(),
  /** `none` is for a plain script, which succeeds or fails by its exit code. */
  protocol: z.enum(['json-lines', 'none']).default('json-lines'),
  /** Confine it, or fail if that cannot be done. */
  sandbox: z.boolean().optional(),
  costModel: z.string().max(200).optional(),
  ...processLimits,
});
export type ProcessConfig = z.output<typeof processConfig>;

/** An entry under `adapters` in `config.json`. */
export const adapterConfig = z.discriminatedUnion('type', [processConfig]);
export type AdapterConfig = z.output<typeof adapterConfig>;
