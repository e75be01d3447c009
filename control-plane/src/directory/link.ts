import { openLink } from './company-client.ts';
import type { DirectoryHandlers } from './context.ts';
import { memberOf } from './context.ts';
import { readRoster, reseat, rolesByDevice } from './roster.ts';

export const linkHandlers = {
  async 'runners.link'(context) {
    const caller = memberOf(context.identity);
    const response = await openLink(context.env, caller, context.request);
    // Check again: a removal between the token check and the opening of this socket would have missed it.
    const roles = rolesByDevice(await readRoster(context, caller.companyId));
    if (roles[caller.deviceId] !== caller.role) await reseat(context, caller, roles);
    return response;
  },
} satisfies Partial<DirectoryHandlers>;
