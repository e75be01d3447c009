import type { z } from 'zod';
import { adapterRoutes } from '../contract/adapters.ts';
import { agentKeyRoutes } from '../contract/agent-keys.ts';
import { agentRoutes } from '../contract/agents.ts';
import { approvalRoutes } from '../contract/approvals.ts';
import { archiveRoutes } from '../contract/archives.ts';
import { attachmentRoutes } from '../contract/attachments.ts';
import { auditRoutes } from '../contract/audit.ts';
import { backupRoutes } from '../contract/backups.ts';
import { budgetRoutes } from '../contract/budgets.ts';
import { commentRoutes } from '../contract/comments.ts';
import { companyRoutes } from '../contract/companies.ts';
import { costRoutes } from '../contract/costs.ts';
import { deviceRoutes } from '../contract/devices.ts';
import { fileRoutes } from '../contract/files.ts';
import { forgeRoutes } from '../contract/forge.ts';
import { heartbeatRoutes } from '../contract/heartbeats.ts';
import { heldActionRoutes } from '../contract/held-actions.ts';
import { hostingRoutes } from '../contract/hosting.ts';
import { importRoutes } from '../contract/imports.ts';
import { inboxRoutes } from '../contract/inbox.ts';
import { inviteRoutes } from '../contract/invites.ts';
import { keyRoutes } from '../contract/keys.ts';
import { machineRoutes } from '../contract/machine.ts';
import { memberRoutes } from '../contract/members.ts';
import { memoryRoutes } from '../contract/memory.ts';
import { notificationRoutes } from '../contract/notifications.ts';
import { packageRoutes } from '../contract/packages.ts';
import { projectRoutes } from '../contract/projects.ts';
import type { CallInput, Route } from '../contract/route.ts';
import { routineRoutes } from '../contract/routines.ts';
import { runnerRoutes } from '../contract/runners.ts';
import { runRoutes } from '../contract/runs.ts';
import { sessionRoutes } from '../contract/sessions.ts';
import { settingsRoutes } from '../contract/settings.ts';
import { skillRoutes } from '../contract/skills.ts';
import { stepRoutes } from '../contract/steps.ts';
import { taskWorkRoutes } from '../contract/task-work.ts';
import { taskRoutes } from '../contract/tasks.ts';
import { teamRoutes } from '../contract/teams.ts';
import { triggerRoutes } from '../contract/triggers.ts';
import { trustRoutes } from '../contract/trust.ts';
import { workflowRunRoutes } from '../contract/workflow-runs.ts';
import { workflowRoutes } from '../contract/workflows.ts';
import { workspaceRoutes } from '../contract/workspaces.ts';

/**
 * The one route table. The control plane, the gateway, the clients and the OpenAPI document are
 * all made from it. Where two paths can match one URL, the earlier wins.
 */
export const routes = {
  ...machineRoutes,
  ...settingsRoutes,
  ...sessionRoutes,
  ...deviceRoutes,
  ...packageRoutes,
  ...importRoutes,
  ...skillRoutes,
  ...fileRoutes,
  ...companyRoutes,
  ...hostingRoutes,
  ...memberRoutes,
  ...inviteRoutes,
  ...keyRoutes,
  ...backupRoutes,
  ...archiveRoutes,
  ...teamRoutes,
  ...projectRoutes,
  ...agentRoutes,
  ...agentKeyRoutes,
  ...heartbeatRoutes,
  ...trustRoutes,
  ...taskRoutes,
  ...taskWorkRoutes,
  ...forgeRoutes,
  ...commentRoutes,
  ...attachmentRoutes,
  ...runRoutes,
  ...runnerRoutes,
  ...adapterRoutes,
  ...budgetRoutes,
  ...costRoutes,
  ...approvalRoutes,
  ...workflowRoutes,
  ...workflowRunRoutes,
  ...routineRoutes,
  ...triggerRoutes,
  ...stepRoutes,
  ...workspaceRoutes,
  ...auditRoutes,
  ...memoryRoutes,
  ...inboxRoutes,
  ...notificationRoutes,
  ...heldActionRoutes,
};

export type Routes = typeof routes;
export type RouteName = keyof Routes;

export type RouteServedBy<Server extends Route['servedBy']> = {
  [Name in RouteName]: Routes[Name]['servedBy'] extends Server ? Name : never;
}[RouteName];

export type Result<Name extends RouteName> = z.output<Routes[Name]['response']>;

/** Calls a route by name, in plaintext. */
export type Call = <Name extends RouteName>(
  name: Name,
  input: CallInput<Routes[Name]>,
) => Promise<Result<Name>>;

export const routeEntries = Object.entries(routes) as [RouteName, Route][];
