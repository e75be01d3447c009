import { costUsd } from '@company-agents/shared/money/amounts';
import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';

/** `run` is an instance for each run, which ends with it. `pool` is one that runs share. */
export const scope = z.enum(['run', 'pool']);
export type Scope = z.output<typeof scope>;

const timed = { usdPerMinute: costUsd.default(0) };
const downloading = {
  ...timed,
  scope: scope.default('pool'),
  usdPerGb: costUsd.default(0),
  /** Private destinations that it is allowed to reach: `host`, `host:port` or a CIDR range. */
  allowPrivate: z
    .array(z.string().regex(/^[\w.:[\]-]+(\/\d{1,3})?$/, 'must be a host, host:port or a CIDR range'))
    .max(100)
    .default([]),
};

/** `services` in `config.json`. A machine offers those that are listed, and no others. */
export const servicesConfig = z
  .strictObject({
    processes: z.strictObject(timed),
    preview: z.strictObject({
      ...timed,
      scope: scope.default('pool'),
      chromium: ofKind('path', z.string()).min(1).optional(),
    }),
    crawler: z.strictObject(downloading),
    images: z.strictObject({
      ...downloading,
      apiUrl: z.url({ protocol: /^https?$/ }).default('https://api.openverse.org/v1/'),
    }),
  })
  .partial();

export type Settings = Required<z.output<typeof servicesConfig>>;
