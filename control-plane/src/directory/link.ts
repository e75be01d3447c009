import { unwrap } from '../company/object/reply.ts';
import { companyObject, openLink } from './company-client.ts';
import type { DirectoryHandlers } from './context.ts';
import { memberOf } from './context.ts';
import { readRoster, rolesByDevice } from './roster.ts';

export const linkHandlers = {
  async 'runners.link'(context) {
    const caller = memberOf(context.identity);
    const response = await openLink(context.env, caller, context.request);
    // Check again: a removal between the token check and the opening of this socket would have missed it.
    const roles = rolesByDevice(await readRoster(context, caller.companyId));
    if (roles[caller.deviceId] !== caller.role) {
      unwrap(await companyObject(context.env, caller.companyId).reseat(caller, roles));
    }
    return response;
  },
} satisfies Partial<DirectoryHandlers>;
