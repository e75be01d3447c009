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
    /** `auto` confines the agent CLIs where the system allows; `required`, every agent, or it does not run. */
    mode: z.enum(['auto', 'required', 'off']).default('auto'),
    writable: paths,
    hidden: paths,
    /** When it is set, agents reach only the meter, the gateway and these hosts. */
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
      .optional(),
  })
  .refine(({ mode, allowHosts }) => mode !== 'off' || !allowHosts, {
    path: ['allowHosts'],
    error: 'needs the sandbox, and its mode is off',
  });
export type SandboxConfig = z.output<typeof sandboxConfig>;
