import { unsetVariable, variablesNeededBy } from '../../adapters/sdk/templates.ts';
import type { Config } from '../../config/schema.ts';
import { secretsNamedIn } from '../../config/secret-references.ts';
import { findProgram } from '../../host/processes/which.ts';
import { type SecretStore, unsetSecret } from '../../vault/secrets.ts';

/** Each integration, with what can be seen to be wrong without starting it. No template is filled in. */
export async function describeIntegrations({ integrations }: Config, openStore: () => Promise<SecretStore>) {
  const stored = secretsNamedIn(integrations).length ? await (await openStore()).list() : [];
  return Object.entries(integrations).map(([name, config]) => {
    const secrets = secretsNamedIn(config);
    const problems = [
      ...secrets.filter((secret) => !stored.some((each) => each.name === secret)).map(unsetSecret),
      ...variablesNeededBy(JSON.stringify(config))
        .filter((variable) => process.env[variable] === undefined)
        .map(unsetVariable),
    ];
    if (config.type !== 'http' && !/[{]/.test(config.command) && !config.cwd && !config.env.PATH) {
      // A relative path would be looked for in the integration's own folder.
      if (!findProgram(config.command, process.env, '/'))
        problems.push(`"${config.command}" was not found. Install it, or give its full path.`);
    }
    const { type = 'stdio', scope, tools, approval, prices } = config;
    const target = config.type === 'http' ? config.url : config.command;
    return { name, type, target, scope, tools, approval, prices, secrets, problems };
  });
}
