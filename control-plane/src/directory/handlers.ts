import { openApiDocument } from '@company-agents/shared/api/openapi';
import { openLink } from '../company/client.ts';
import { memberOf } from '../http/authenticate.ts';
import { companyHandlers } from './companies.ts';
import type { DirectoryHandlers } from './context.ts';
import { deviceHandlers } from './devices.ts';

export const directoryHandlers: DirectoryHandlers = {
  ...deviceHandlers,
  ...companyHandlers,
  'openapi.get': async () => openApiDocument('control plane'),
  'runners.link': ({ env, identity, request }) => openLink(env, memberOf(identity), request),
};
