import { agentKeyHandlers } from './agent-keys.ts';
import { agentHandlers } from './agents.ts';
import { approvalHandlers } from './approvals.ts';
import { archiveHandlers } from './archives.ts';
import { attachmentHandlers } from './attachments.ts';
import { auditHandlers } from './audit.ts';
import { snapshotHandlers } from './backups.ts';
import { budgetHandlers } from './budgets.ts';
import { commentHandlers } from './comments.ts';
import { costEventHandlers } from './cost-events.ts';
import { reportHandlers } from './cost-report.ts';
import { forgeHandlers } from './forge.ts';
import { heartbeatHandlers } from './heartbeats.ts';
import { heldActionHandlers } from './held-actions.ts';
import { packageHandlers } from './imports.ts';
import { inboxHandlers } from './inbox.ts';
import { memoryHandlers } from './memory.ts';
import { notificationHandlers } from './notifications.ts';
import { profileHandlers } from './profile.ts';
import { projectHandlers } from './projects.ts';
import type { Handlers } from './route-handlers.ts';
import { routineHandlers } from './routines.ts';
import { leaseHandlers } from './runs.ts';
import { stepHandlers } from './steps.ts';
import { taskHandlers } from './tasks.ts';
import { teamHandlers } from './teams.ts';
import { triggerHandlers } from './triggers.ts';
import { workflowRunHandlers } from './workflow-runs.ts';
import { workflowHandlers } from './workflows.ts';
import { workspaceHandlers } from './workspaces.ts';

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
  ...attachmentHandlers,
  ...forgeHandlers,
  ...leaseHandlers,
  ...budgetHandlers,
  ...costEventHandlers,
  ...reportHandlers,
  ...approvalHandlers,
  ...workflowHandlers,
  ...workflowRunHandlers,
  ...routineHandlers,
  ...stepHandlers,
  ...triggerHandlers,
  ...workspaceHandlers,
  ...auditHandlers,
  ...packageHandlers,
  ...snapshotHandlers,
  ...archiveHandlers,
  ...memoryHandlers,
  ...inboxHandlers,
  ...notificationHandlers,
  ...heldActionHandlers,
};
