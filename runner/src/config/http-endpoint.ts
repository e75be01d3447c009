import { z } from 'zod';
import { DEFAULT_TIMEOUT_MS } from './defaults.ts';
import { processLimits } from './time-limits.ts';

/** It may begin with a variable, and is checked in full once that is filled in. */
const url = z.string().regex(/^(https?:\/\/\S|\$\{|\{\{)/i, 'must be an http:// or https:// address');

/** The `adapterConfig` of an agent whose `adapterType` is `http`, and the settings of an `http` entry. */
export const endpoint = z.strictObject({
  url,
  method: z
    .string()
    .toUpperCase()
    .pipe(z.enum(['POST', 'PUT', 'PATCH', 'GET']))
    .default('POST'),
  headers: z.record(z.string(), z.string()).default({}),
  /** The body, in place of the usual one. Its strings are templates. */
  payloadTemplate: z.record(z.string(), z.unknown()).optional(),
  /** What ends the run: the response, a later call to the gateway, or an event in the response's stream. */
  protocol: z.enum(['webhook', 'callback', 'sse']).default('webhook'),
  /** Where a streaming agent takes tool results and notices. It defaults to `url`. */
  replyUrl: url.optional(),
  timeoutMs: z.int().min(1).max(3_600_000).default(DEFAULT_TIMEOUT_MS),
  timeoutSec: processLimits.timeoutSec,
});
export type Endpoint = z.output<typeof endpoint>;
