import { z } from 'zod';
import { DEFAULT_TIMEOUT_MS } from './defaults.ts';
import { processLimits } from './time-limits.ts';

/** It may begin with a variable, and is checked in full once that is filled in. */
const url = z.string().regex(/^(https?:\/\/\S|\$\{|\{\{)/i, 'must be an http:// or https:// address');

/** The `adapterConfig` of an agent whose `adapterType` is `http`, and the settings of an `http` entry. */
export const endpoint = z.strictObject({
  url: url.describe('Where to call. Use HTTPS unless it is on this machine.'),
  method: z
    .string()
    .toUpperCase()
    .pipe(z.enum(['POST', 'PUT', 'PATCH', 'GET']))
    .default('POST')
    .describe('`POST`, `PUT`, `PATCH`, or `GET`, which sends no body.'),
  headers: z.record(z.string(), z.string()).default({}).describe('Sent with every request.'),
  payloadTemplate: z
    .record(z.string(), z.unknown())
    .optional()
    .describe(
      'A body in place of the usual one. Its strings are templates, which also take `{{prompt}}` and `{{instructions}}`.',
    ),
  protocol: z
    .enum(['webhook', 'callback', 'sse'])
    .default('webhook')
    .describe('What ends the run: the answer, a later call to the gateway, or an event in a stream.'),
  replyUrl: url
    .optional()
    .describe('Where an `sse` agent is sent tool results and notices. The default is `url`.'),
  timeoutMs: z
    .int()
    .min(1)
    .max(3_600_000)
    .default(DEFAULT_TIMEOUT_MS)
    .describe('How long an answer may take to begin, or to end if it is not a stream.'),
  timeoutSec: processLimits.timeoutSec,
});
export type Endpoint = z.output<typeof endpoint>;
