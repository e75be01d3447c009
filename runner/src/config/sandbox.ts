import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';

const paths = z
  .array(
    ofKind('path', z.string()).regex(
      /^(~[\\/]|[\\/$%]|[A-Za-z]:)/,
      'must be an absolute path, or start with ~/',
    ),
  )
  .max(100)
  .default([]);

/** `sandbox` in `config.json`. */
export const sandboxConfig = z
  .strictObject({
    mode: z
      .enum(['auto', 'required', 'off'])
      .default('auto')
      .describe(
        '`auto` confines the built-in runtimes where the system allows. `required` confines every agent, or fails its run. `off` confines none, even one that asks.',
      ),
    writable: paths.describe(
      "More paths that agents may write, but not the runner's home. A path may have `~`, variables and the patterns `*`, `**`, `?`, `[ab]` and `{a,b}`.",
    ),
    hidden: paths.describe(
      'Paths that agents cannot see, written in the same way. Letter case is ignored, and `folder/*` hides the whole folder. If a variable is not set, no sandboxed run starts.',
    ),
    allowHosts: z
      .array(
        z
          .string()
          .toLowerCase()
          .regex(
            /^(\*\.)?[a-z0-9]([a-z0-9.-]*[a-z0-9])?(:\d{1,5})?$/,
            'must be a host, *.domain or host:port, with no https://',
          ),
      )
      .max(200)
      .optional()
      .describe(
        'When it is set, agents reach only the meter, the gateway and these hosts. A host with no port means ports 80 and 443.',
      ),
  })
  .refine(({ mode, allowHosts }) => mode !== 'off' || !allowHosts, {
    path: ['allowHosts'],
    error: 'needs the sandbox, and its mode is off',
  });
export type SandboxConfig = z.output<typeof sandboxConfig>;
