import { heartbeatHandlers } from '../flows/org/heartbeats.ts';
import type { Handlers } from '../kernel/context.ts';
import { agentKeyHandlers } from './agent-keys.ts';
import { agentHandlers } from './agents.ts';
import { approvalHandlers } from './approvals.ts';
import { auditHandlers } from './audit.ts';
import { automationHandlers } from './automation.ts';
import { snapshotHandlers } from './backups.ts';
import { budgetHandlers } from './budgets.ts';
import { commentHandlers } from './comments.ts';
import { costEventHandlers } from './cost-events.ts';
import { reportHandlers } from './cost-report.ts';
import { heldActionHandlers } from './held-actions.ts';
import { packageHandlers } from './imports.ts';
import { inboxHandlers } from './inbox.ts';
import { memoryHandlers } from './memory.ts';
import { notificationHandlers } from './notifications.ts';
import { profileHandlers } from './profile.ts';
import { projectHandlers } from './projects.ts';
import { leaseHandlers } from './runs.ts';
import { taskHandlers } from './tasks.ts';
import { teamHandlers } from './teams.ts';

/** One handler for each route that the company's object serves. The type checker sees to that. */
export const handlers: Handlers = {
  ...profileHandlers,
  ...teamHandlers,
  ...projectHandlers,
  ...agentHandlers,
  ...agentKeyHandlers,
  ...heartbeatHandlers,
  ...taskHandlers,
  ...commentHandlers,
  ...leaseHandlers,
  ...budgetHandlers,
  ...costEventHandlers,
  ...reportHandlers,
  ...approvalHandlers,
  ...automationHandlers,
  ...auditHandlers,
  ...packageHandlers,
  ...snapshotHandlers,
  ...memoryHandlers,
  ...inboxHandlers,
  ...notificationHandlers,
  ...heldActionHandlers,
};
