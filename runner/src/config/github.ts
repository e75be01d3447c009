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
        api: api.optional(),
        /** The secret or variable that holds this host's token. */
        secret: z
          .string()
          .regex(/^[A-Za-z_]\w{0,99}$/, "must be a secret's name")
          .optional(),
      }),
    )
    .default({}),
  pollSec: z.number().min(0.1).max(3600).default(60),
});
export type GithubConfig = z.output<typeof githubConfig>;
