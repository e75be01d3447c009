import type { RawInput } from '@company-agents/shared/api/request';
import type { RouteName } from '@company-agents/shared/api/routes';
import type { AgentPolicy } from '@company-agents/shared/contract/agents';
import { ApiError } from '@company-agents/shared/errors';
import { clearCall } from '../../equipment/held-actions/gate.ts';
import type { Run } from '../../run/run.ts';
import { allows } from '../../run/tool-registry.ts';

/** The routes that do what a tool does. */
const TOOL_BY_ROUTE: Partial<Record<RouteName, string>> = {
  'tasks.create': 'delegate_subtask',
  'tasks.update': 'update_task',
  'tasks.cancel': 'update_task',
  'comments.create': 'post_comment',
  'attachments.upload': 'attach_file',
  'attachments.remove': 'attach_file',
  'approvals.create': 'request_approval',
  'memory.list': 'read_memory',
  'memory.search': 'read_memory',
  'memory.index': 'read_memory',
  'memory.get': 'read_memory',
  'memory.write': 'write_memory',
  'memory.remove': 'write_memory',
  'memory.promote': 'promote_memory',
};

export function toolFor(route: RouteName, { body }: RawInput): string | undefined {
  const { status, output, error, type, ...rest } = (body ?? {}) as Record<string, unknown>;
  // No policy can stop an agent from giving its verdict.
  if (route === 'tasks.update' && (status === 'done' || status === 'failed') && !Object.keys(rest).length)
    return undefined;
  return route === 'approvals.create' && type === 'question' ? 'request_human_help' : TOOL_BY_ROUTE[route];
}

/** Keeps REST from being a way around a tool that is denied, or held for approval. */
export async function checkTool(
  policy: AgentPolicy,
  tool: string,
  input: RawInput,
  run?: Run,
): Promise<void> {
  if (!allows(policy, { name: tool }))
    throw new ApiError(
      'permission_denied',
      `Your policy does not allow ${tool}, which is what this route does.`,
    );
  const clearance =
    run && (await clearCall(run, { tool, input: { ...input.params, ...(input.body as object) } }));
  if (clearance && !clearance.allowed) throw new ApiError('permission_denied', clearance.reason);
}
