import { z } from 'zod';

const host = z
  .string()
  .regex(/^[a-z\d][\w.-]*(:\d{1,5})?$/i, 'must be a host name, such as github.example.com');

/** A token is never sent over a network in clear. */
const api = z
  .url()
  .regex(
    /^(https:\/\/[^/@]+|http:\/\/(127\.0\.0\.1|localhost|\[::1\])(:\d+)?)(\/[^?#]*)?$/i,
    'must be an https:// address with no password or query',
  );

/** `github` in `config.json`. */
export const githubConfig = z.strictObject({
  /** The hosts beside github.com that may be sent a token, as they appear in repositories' addresses. */
  hosts: z
    .record(
      host,
      z.strictObject({
        api: api
          .optional()
          .describe(
            'The address of its API. The default is `https://HOST/api/v3`, or `https://api.HOST` for `*.ghe.com`. For an SSH alias of github.com, give `https://api.github.com`.',
          ),
        secret: z
          .string()
          .regex(/^[A-Za-z_]\w{0,99}$/, "must be a secret's name")
          .optional()
          .describe(
            "The secret or variable with this host's token. The default is `GH_ENTERPRISE_TOKEN`, then `GITHUB_ENTERPRISE_TOKEN`, and then what `gh` has. Give each of several hosts its own.",
          ),
      }),
    )
    .default({}),
  pollSec: z
    .number()
    .min(0.1)
    .max(3600)
    .default(60)
    .describe('The time between polls, while there is something to follow.'),
});
export type GithubConfig = z.output<typeof githubConfig>;
