import { newId } from '@company-agents/shared/contract/common';
import { readAll } from '@company-agents/shared/contract/paging';
import { ApiError } from '@company-agents/shared/errors';
import { CLAUDE_CODE } from '../../adapters/clis/runtimes.ts';
import { checkToolName } from '../../adapters/tool-check.ts';
import { BUILT_IN, isBuiltIn, storedActions } from '../../equipment/held-actions/catalog.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';

export const heldActionHandlers = {
  'actions.list': async ({ call }) => [
    ...BUILT_IN.map((action) => ({ ...action, builtIn: true })),
    ...(await storedActions(call)).map(({ definition }) => ({ ...definition, builtIn: false })),
  ],

  async 'actions.define'(context, { body: definition }) {
    const integrations = Object.keys(context.machine.config.current.integrations);
    // An action may be held for an agent on any adapter, so only a slip is sure to match nothing.
    const user = { adapterType: CLAUDE_CODE.name, adapter: undefined, integrations };
    for (const { message, never } of definition.tools.flatMap((tool) => checkToolName(tool, user) ?? [])) {
      if (never) throw new ApiError('invalid_request', `Invalid tools: ${message}`);
      context.warn(message);
    }
    const [actionId = newId(), ...twins] = await idsNamed(context, definition.name);
    await context.call('sealedActions.put', { actionId, body: { definition } });
    for (const twin of twins) await context.call('sealedActions.remove', { actionId: twin });
    return { ...definition, builtIn: false };
  },

  async 'actions.remove'(context, { params: { name } }) {
    const { call } = context;
    const ids = await idsNamed(context, name);
    if (!ids.length) throw new ApiError('not_found', `There is no action "${name}" in this company.`);
    const users = (await readAll((query) => call('agents.list', { query })))
      .filter(({ status, policy }) => status !== 'terminated' && policy?.approvals.includes(name))
      .map(({ slug }) => slug);
    if (users.length) {
      throw new ApiError(
        'conflict',
        `"${name}" is held for ${users.join(', ')}. Change their --approvals first.`,
      );
    }
    for (const actionId of ids) await call('sealedActions.remove', { actionId });
    return { ok: true as const };
  },
} satisfies Partial<GatewayHandlers>;

/** Names are sealed, so two machines can define one at the same moment. Both then apply. */
async function idsNamed({ call }: GatewayContext, name: string): Promise<string[]> {
  if (isBuiltIn(name))
    throw new ApiError('conflict', `"${name}" is built in and cannot be changed. Define another beside it.`);
  return (await storedActions(call)).filter(({ definition }) => definition.name === name).map(({ id }) => id);
}
