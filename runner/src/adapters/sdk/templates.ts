import { UserError } from '../../base/errors.ts';
import { secretVariables } from '../../config/secret-references.ts';
import type { RunContext } from './adapter.ts';

const PLACEHOLDER = /\{\{\s*([\w.-]+)\s*\}\}|\$(\$?)\{([A-Za-z_]\w*)\}/g;
const SECRET_NAME = /KEY|TOKEN|SECRET|PASS|CREDENTIAL|AUTH/i;

export const looksSecret = (variableName: string): boolean => SECRET_NAME.test(variableName);

export function templateVariables(ctx: RunContext): Record<string, string> {
  const { workspacePath, leaseToken, taskId, runId, mcpUrl, apiUrl, companyId, agent } = ctx;
  return {
    workspacePath,
    leaseToken,
    fencingToken: String(ctx.fencingToken),
    taskId,
    runId,
    mcpUrl,
    apiUrl,
    model: agent.model ?? '',
    'company.id': companyId,
    'task.id': taskId,
    'run.id': runId,
    'agent.id': agent.id,
    'agent.slug': agent.slug,

    ...secretVariables(ctx.secrets),
  };
}

/**
 * Fills in `{{variable}}` and `${ENV}` in one pass, so that what a value holds is never expanded in
 * turn. `$${NAME}` stays as `${NAME}`, for a shell to read.
 */
export function expand(
  template: string,
  variables: Record<string, string>,
  env: NodeJS.ProcessEnv,
  onSecret: (value: string) => void,
): string {
  return template.replace(
    PLACEHOLDER,
    (whole, variable: string | undefined, escaped: string, name: string) => {
      if (variable !== undefined) {
        if (Object.hasOwn(variables, variable)) return variables[variable] ?? '';
        throw new UserError(
          `${whole} is not a template variable. There are: ${Object.keys(variables).join(', ')}.`,
        );
      }
      if (escaped) return whole.slice(1);
      const value = env[name];
      if (typeof value !== 'string') throw new UserError(unsetVariable(name));
      if (looksSecret(name)) onSecret(value);
      return value;
    },
  );
}

export function unsetVariable(name: string): string {
  return `\${${name}} is not set. Export ${name} before starting company-agents up.`;
}

/** The environment variables that a template needs. */
export function variablesNeededBy(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].flatMap(([, , escaped, name]) =>
    name && !escaped ? [name] : [],
  );
}

/** A copy of a JSON value, with `change` applied to each string in it. */
export function mapStrings<Value>(value: Value, change: (text: string) => string): Value {
  return JSON.parse(JSON.stringify(value), (_, each) => (typeof each === 'string' ? change(each) : each));
}
