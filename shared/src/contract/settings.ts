import { z } from 'zod';
import { ofKind } from '../value-kinds.ts';
import { identifier } from './common.ts';
import { defineRoutes } from './route.ts';

const perMillion = ofKind('usd', z.number()).min(0).max(100_000);

/** Dollars per million tokens. A cache rate left out is the input rate. */
export const rates = z.strictObject({
  input: perMillion,
  output: perMillion,
  cacheRead: perMillion.optional(),
  cacheWrite: perMillion.optional(),
});
export type Rates = z.output<typeof rates>;

const isBareHttps = (url: URL | null) => url?.protocol === 'https:' && url.href === `${url.origin}/`;

/** An address of the owner's own that leads to the gateway. The dashboard must sit at its root. */
export const phoneUrl = z
  .string()
  .trim()
  .max(300)
  .refine(
    (text) => isBareHttps(URL.parse(text)),
    'must be an https address with no path, such as https://laptop.example.ts.net',
  )
  .refine(
    (text) => !/^(127\.0\.0\.1|localhost|\[::1\])$/.test(URL.parse(text)?.hostname ?? ''),
    'must be an address that a phone can reach',
  )
  .overwrite((text) => (isBareHttps(URL.parse(text)) ? new URL(text).origin : text));

const amount = z.number().min(0);
const retention = z.strictObject({
  failedDays: amount,
  logDays: amount,
  savedWorkDays: amount,
  maxStoredMb: amount,
});

/** The part of a machine's `config.json` that can be changed through its gateway. Commands never can. */
export const settings = z.object({
  configPath: z.string(),
  maxRuns: z.int(),
  /** Null means `defaultRunsDir`. */
  runsDir: z.string().nullable(),
  defaultRunsDir: z.string(),
  /** Null while phone access is off. */
  phoneUrl: z.string().nullable(),
  retention,
  prices: z.record(identifier, rates),
  /** The settings that a flag of `up` has taken the place of, for as long as it runs. */
  overridden: z.array(z.string()),
});
export type Settings = z.output<typeof settings>;

const onThisMachine = {
  path: '/api/machine/settings',
  servedBy: 'gateway',
  access: 'device',
  response: settings,
} as const;

export const settingsRoutes = defineRoutes({
  'settings.get': {
    ...onThisMachine,
    method: 'GET',
    summary: "This machine's storage, retention and prices",
  },
  'settings.update': {
    ...onThisMachine,
    method: 'PATCH',
    summary: 'Change them in `config.json`, keeping its comments. Null removes a setting or a price.',
    body: z
      .strictObject({
        maxRuns: z.int(),
        runsDir: z.string().max(1000).nullable(),
        phoneUrl: phoneUrl.nullable(),
        retention: retention.partial(),
        prices: z.record(identifier, rates.nullable()),
      })
      .partial(),
  },
});
