import type { Call } from '@company-agents/shared/api/routes';
import { name, newId } from '@company-agents/shared/contract/common';
import type { Wake } from '@company-agents/shared/contract/heartbeats';
import { ApiError } from '@company-agents/shared/errors';

/** Makes a task of an agent's standing instruction. The control plane decides whether it is needed. */
export async function startHeartbeat(
  call: Call,
  agentRef: string,
  source: 'interval' | 'manual',
): Promise<Wake> {
  const agent = await call('agents.get', { agentId: agentRef });
  const { loop } = agent.runtimeConfig;
  if ('unreadable' in agent.runtimeConfig) {
    throw new ApiError(
      'seal_broken',
      `The loop instruction of ${agent.slug} does not open under the company key.`,
    );
  }
  const task = loop
    ? { id: newId(), title: `Heartbeat of ${name.parse(agent.name)}`, description: loop }
    : null;
  return call('heartbeats.start', { agentId: agent.id, body: { source, task } });
}
