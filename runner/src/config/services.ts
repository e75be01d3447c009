import { costUsd } from '@company-agents/shared/money/amounts';
import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';

export const scope = z
  .enum(['run', 'pool'])
  .describe(
    '`run` gives each run its own. With `pool`, runs share one, which stops five minutes after the last.',
  );
export type Scope = z.output<typeof scope>;

const timed = {
  usdPerMinute: costUsd
    .default(0)
    .describe("The price from a run's first call to its end. Frozen time is free."),
};
const downloading = {
  ...timed,
  scope: scope.default('pool'),
  usdPerGb: costUsd
    .default(0)
    .describe(
      'The price of the bytes received. A download is refused unless the budget covers its largest allowed size.',
    ),
  allowPrivate: z
    .array(z.string().regex(/^[\w.:[\]-]+(\/\d{1,3})?$/, 'must be a host, host:port or a CIDR range'))
    .max(100)
    .default([])
    .describe('Private destinations that it may reach: `host`, `host:port` or a CIDR range.'),
};

/** `services` in `config.json`. A machine offers those that are listed, and no others. */
export const servicesConfig = z
  .strictObject({
    processes: z.strictObject(timed),
    preview: z.strictObject({
      ...timed,
      scope: scope.default('pool'),
      chromium: ofKind('path', z.string())
        .min(1)
        .optional()
        .describe("The browser's path, if it is not on `PATH`."),
    }),
    crawler: z.strictObject(downloading),
    images: z.strictObject({
      ...downloading,
      apiUrl: z
        .url({ protocol: /^https?$/ })
        .default('https://api.openverse.org/v1/')
        .describe('An instance of the Openverse API. The public one limits callers that have no key.'),
    }),
  })
  .partial();

export type Settings = Required<z.output<typeof servicesConfig>>;
