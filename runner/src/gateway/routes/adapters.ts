import { ApiError } from '@company-agents/shared/errors';
import type { GatewayHandlers } from './context.ts';

export const adapterHandlers = {
  async 'adapters.list'({ machine, call }, { query }) {
    // So a runtime that was installed a moment ago needs no restart.
    machine.detectAdapters();
    const { describeAdapters } = await import('../../adapters/describe.ts');
    return describeAdapters(machine.adapters, await call('runners.list', {}), query.versions);
  },

  'adapters.wake'({ machine: { cooldowns } }, { body: { provider } }) {
    if (!cooldowns.has(provider)) {
      const resting = cooldowns.list().map((rest) => rest.provider);
      const others = resting.length ? `These are: ${resting.join(', ')}.` : 'None is.';
      throw new ApiError('not_found', `"${provider}" is not resting on this machine. ${others}`);
    }
    cooldowns.end(provider);
    return { ok: true };
  },
} satisfies Partial<GatewayHandlers>;
