import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';
import { endpoint } from './http-endpoint.ts';
import { processLimits } from './time-limits.ts';

const costModel = z
  .string()
  .max(200)
  .optional()
  .describe(
    'The `provider/model` of a cost that names none. A family, such as `google/gemini-2.0`, is priced as its most expensive model.',
  );

export const processConfig = z.strictObject({
  type: z.literal('process'),
  binary: ofKind('program', z.string())
    .min(1)
    .describe('The program, which is found on `PATH`. No shell is involved.'),
  args: z.array(z.string()).default([]),
  env: z
    .record(z.string(), z.string())
    .default({})
    .describe('Its variables, besides those that every run gets.'),
  cwd: ofKind('program', z.string())
    .optional()
    .describe('Where it starts, and where relative paths start. The default is the workspace.'),
  protocol: z
    .enum(['json-lines', 'none'])
    .default('json-lines')
    .describe(
      'With `none`, the task comes on stdin, the last 50,000 characters of stdout are the output, and the exit code decides.',
    ),
  sandbox: z.boolean().optional().describe('Confine it, or fail the run if that cannot be done.'),
  meter: z.boolean().optional().describe('Send its model calls through the meter.'),
  costModel,
  ...processLimits,
});
export type ProcessConfig = z.output<typeof processConfig>;

const httpConfig = endpoint.extend({ type: z.literal('http'), costModel });

const moduleConfig = z.strictObject({
  type: z.literal('module'),
  module: ofKind('program', z.string())
    .min(1)
    .describe(
      'A path from the folder of `config.json`, or a package installed there with `npm install --prefix`. Its default export is the class.',
    ),
  config: z
    .record(z.string(), z.unknown())
    .default({})
    .describe("Given to the adapter's constructor, with variables filled in."),
  sandbox: processConfig.shape.sandbox,
  meter: processConfig.shape.meter,
  costModel,
});
export type ModuleConfig = z.output<typeof moduleConfig>;

/** An entry under `adapters` in `config.json`. */
export const adapterConfig = z.discriminatedUnion('type', [processConfig, httpConfig, moduleConfig]);
export type AdapterConfig = z.output<typeof adapterConfig>;
