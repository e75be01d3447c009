import { adapterHandlers } from './routes/adapters.ts';
import { agentHandlers } from './routes/agents.ts';
import { approvalHandlers } from './routes/approvals.ts';
import { attachmentHandlers } from './routes/attachments.ts';
import { auditHandlers } from './routes/audit.ts';
import { backupHandlers } from './routes/backups.ts';
import { changeHandlers } from './routes/changes.ts';
import { companyHandlers } from './routes/companies.ts';
import type { GatewayHandlers } from './routes/context.ts';
import { heldActionHandlers } from './routes/held-actions.ts';
import { issueHandlers } from './routes/issues.ts';
import { machineHandlers } from './routes/machine.ts';
import { memberHandlers } from './routes/members.ts';
import { memoryHandlers } from './routes/memory.ts';
import { packageHandlers } from './routes/packages.ts';
import { projectHandlers } from './routes/projects.ts';
import { runHandlers } from './routes/runs.ts';
import { sessionHandlers } from './routes/sessions.ts';
import { settingsHandlers } from './routes/settings.ts';
import { taskWorkHandlers } from './routes/task-work.ts';
import { taskHandlers } from './routes/tasks.ts';
import { trustHandlers } from './routes/trust.ts';
import { workflowHandlers } from './routes/workflows.ts';
import { workspaceHandlers } from './routes/workspaces.ts';

export const gatewayHandlers: GatewayHandlers = {
  ...machineHandlers,
  ...settingsHandlers,
  ...sessionHandlers,
  ...changeHandlers,
  ...companyHandlers,
  ...memberHandlers,
  ...backupHandlers,
  ...runHandlers,
  ...workflowHandlers,
  ...workspaceHandlers,
  ...adapterHandlers,
  ...agentHandlers,
  ...trustHandlers,
  ...taskHandlers,
  ...attachmentHandlers,
  ...taskWorkHandlers,
  ...issueHandlers,
  ...projectHandlers,
  ...approvalHandlers,
  ...packageHandlers,
  ...auditHandlers,
  ...memoryHandlers,
  ...heldActionHandlers,
};
