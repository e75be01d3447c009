import { expand } from '../../adapters/sdk/templates.ts';
import type { IntegrationConfig } from '../../config/integrations.ts';
import { secretsNamedIn, secretVariables } from '../../config/secret-references.ts';
import type { SecretStore } from '../../vault/secrets.ts';

/** Where an integration is, with its templates filled in. It holds secrets. */
export type Endpoint =
  | { url: string; headers: Record<string, string> }
  | { bin: string; args: string[]; env: Record<string, string>; cwd: string | undefined };

export interface Filling {
  store: SecretStore;
  variables: Record<string, string>;
  onSecret(value: string): void;
}

/** Rereads the secrets, so that a change or a removal applies from the next call. */
export async function endpointOf(
  config: IntegrationConfig,
  { store, variables, onSecret }: Filling,
): Promise<Endpoint> {
  const secrets = await store.values(secretsNamedIn(config));
  for (const value of Object.values(secrets)) onSecret(value);
  const all = { ...variables, ...secretVariables(secrets) };
  const fill = (template: string) => expand(template, all, process.env, onSecret);
  const fillEach = (templates: Record<string, string>) =>
    Object.fromEntries(Object.entries(templates).map(([name, template]) => [name, fill(template)]));
  if (config.type === 'http') return { url: fill(config.url), headers: fillEach(config.headers) };
  const { command, args, env, cwd } = config;
  return { bin: fill(command), args: args.map(fill), env: fillEach(env), cwd: cwd && fill(cwd) };
}

interface RunFacts {
  workspacePath: string;
  companyId: string;
  taskId: string;
  runId: string;
  agent: { id: string; slug: string };
}

/** The run variables that an integration may use: never the lease token, and none for a pooled one. */
export function runVariables({ scope }: IntegrationConfig, run: RunFacts): Record<string, string> {
  if (scope === 'pool') return {};
  return {
    workspacePath: run.workspacePath,
    'company.id': run.companyId,
    'task.id': run.taskId,
    'run.id': run.runId,
    'agent.id': run.agent.id,
    'agent.slug': run.agent.slug,
  };
}
