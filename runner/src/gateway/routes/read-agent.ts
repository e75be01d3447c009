import { ApiError } from '@company-agents/shared/errors';
import { didYouMean, findName } from '@company-agents/shared/input/names';
import { readBySchema } from '@company-agents/shared/input/read';
import { type AgentSettings, checkAgent } from '../../adapters/agent-check.ts';
import { settingsSchemaOf } from '../../adapters/agent-settings.ts';
import type { GatewayContext } from './context.ts';

/**
 * Resolves the names and settings in a hire, or in a change to `current`. What can never work is refused,
 * and what may not is a warning. A mistake that is stored already does not stop a change to something else.
 */
export async function readAgent<Fields extends Partial<AgentSettings>>(
  context: GatewayContext,
  given: Fields,
  current?: AgentSettings,
): Promise<Fields> {
  const { machine, warn } = context;
  const fields = { ...given };
  // A machine of 0.1.0 refuses a policy that has this key, so a list that is lifted leaves none behind.
  if (given.policy?.models === null) fields.policy = { ...given.policy, models: undefined };
  if (given.adapterType) fields.adapterType = await resolveAdapter(context, given.adapterType);
  const schema = settingsSchemaOf(machine.adapters.get(fields.adapterType ?? current?.adapterType ?? ''));
  if (schema && given.adapterConfig)
    fields.adapterConfig = {
      ...given.adapterConfig,
      ...(readBySchema(schema, given.adapterConfig).value as object),
    };

  const known = { adapters: machine.adapters, config: machine.config.current };
  const opens = current && !('unreadable' in current || 'unreadable' in current.runtimeConfig);
  if (current && !opens) return fields;
  const stored = current ? checkAgent(current, known).map(({ message }) => message) : [];
  const findings = checkAgent({ ...current, ...fields } as AgentSettings, known);
  const refused = findings.filter(({ never, message }) => never && !stored.includes(message));
  if (refused.length)
    throw new ApiError('invalid_request', `Invalid ${refused.map(({ message }) => message).join(' ')}`);
  for (const { message } of findings) warn(message);
  return fields;
}

/** Only a warning if it is unknown: a machine that has the adapter may yet join. */
async function resolveAdapter(
  { machine, warn, principal, call }: GatewayContext,
  typed: string,
): Promise<string> {
  if (machine.adapters.get(typed)?.offered || principal.type !== 'operator')
    return findName(typed, [...machine.adapters.keys()]) ?? typed;
  // So a runtime that was installed a moment ago needs no restart.
  machine.detectAdapters();
  const here = [...machine.adapters.values()].filter(({ offered }) => offered).map(({ name }) => name);
  const offered = [
    ...new Set([...here, ...(await call('runners.list', {})).flatMap(({ adapters }) => adapters)]),
  ];
  const known = [...offered, ...machine.adapters.keys()];
  const name = findName(typed, known) ?? typed;
  if (!offered.includes(name)) {
    const hint = known.includes(name) ? '' : didYouMean(name, known);
    warn(
      `no machine has the adapter "${name}", so its tasks will wait.${hint} There are: ${offered.join(', ')}`,
    );
  }
  return name;
}
