import { approvalHandlers } from './approvals/handlers.ts';
import { auditHandlers } from './audit/handlers.ts';
import { snapshotHandlers } from './backups/handlers.ts';
import type { Handlers } from './context.ts';
import { heldActionHandlers } from './held-actions/handlers.ts';
import { inboxHandlers } from './inbox/handlers.ts';
import { leaseHandlers } from './leases/handlers.ts';
import { budgetHandlers } from './ledger/budgets.ts';
import { costEventHandlers } from './ledger/cost-events.ts';
import { reportHandlers } from './ledger/report.ts';
import { memoryHandlers } from './memory/handlers.ts';
import { notificationHandlers } from './notifications/handlers.ts';
import { agentHandlers } from './org/agent-handlers.ts';
import { heartbeatHandlers } from './org/heartbeats.ts';
import { agentKeyHandlers } from './org/keys.ts';
import { profileHandlers } from './org/profile-handlers.ts';
import { projectHandlers } from './org/projects.ts';
import { teamHandlers } from './org/teams.ts';
import { packageHandlers } from './packages/import.ts';
import { commentHandlers } from './tasks/comments.ts';
import { taskHandlers } from './tasks/handlers.ts';
import { automationHandlers } from './workflows/handlers.ts';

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
