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
export const sandboxConfig = z.strictObject({
  /** `auto` confines the agent CLIs where the system allows; `required`, every agent, or it does not run. */
  mode: z.enum(['auto', 'required', 'off']).default('auto'),
  writable: paths,
  hidden: paths,
});
export type SandboxConfig = z.output<typeof sandboxConfig>;
