import { openApiDocument } from '@company-agents/shared/api/openapi';
import { companyHandlers } from './companies.ts';
import type { DirectoryHandlers } from './context.ts';
import { deviceHandlers } from './devices.ts';
import { hostingHandlers } from './hosting.ts';
import { inviteHandlers } from './invites.ts';
import { keyHandlers } from './keys.ts';
import { linkHandlers } from './link.ts';
import { memberHandlers } from './members.ts';
import { recoveryKitHandlers } from './recovery-kits.ts';
import { restoreHandlers } from './restores.ts';
import { webhookHandlers } from './webhooks.ts';

export const directoryHandlers: DirectoryHandlers = {
  ...deviceHandlers,
  ...companyHandlers,
  ...webhookHandlers,
  ...memberHandlers,
  ...inviteHandlers,
  ...recoveryKitHandlers,
  ...keyHandlers,
  ...restoreHandlers,
  ...linkHandlers,
  ...hostingHandlers,
  'openapi.get': async () => openApiDocument('control plane'),
};
