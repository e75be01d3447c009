import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';
import { endpoint } from './http-endpoint.ts';
import { processLimits } from './time-limits.ts';

const costModel = z.string().max(200).optional();

export const processConfig = z.strictObject({
  type: z.literal('process'),
  binary: ofKind('program', z.string()).min(1),
  args: z.array(z.string()).default([]),
  env: z.record(z.string(), z.string()).default({}),
  cwd: ofKind('program', z.string()).optional(),
  /** `none` is for a plain script, which succeeds or fails by its exit code. */
  protocol: z.enum(['json-lines', 'none']).default('json-lines'),
  /** Confine it, or fail if that cannot be done. */
  sandbox: z.boolean().optional(),
  /** Send its model calls through the meter. */
  meter: z.boolean().optional(),
  costModel,
  ...processLimits,
});
export type ProcessConfig = z.output<typeof processConfig>;

const httpConfig = endpoint.extend({ type: z.literal('http'), costModel });

const moduleConfig = z.strictObject({
  type: z.literal('module'),
  /** A package that is installed beside `config.json`, or a path. */
  module: ofKind('program', z.string()).min(1),
  /** Given to the adapter's constructor, with `${ENV}` filled in. */
  config: z.record(z.string(), z.unknown()).default({}),
  sandbox: processConfig.shape.sandbox,
  meter: processConfig.shape.meter,
  costModel,
});
export type ModuleConfig = z.output<typeof moduleConfig>;

/** An entry under `adapters` in `config.json`. */
export const adapterConfig = z.discriminatedUnion('type', [processConfig, httpConfig, moduleConfig]);
export type AdapterConfig = z.output<typeof adapterConfig>;
