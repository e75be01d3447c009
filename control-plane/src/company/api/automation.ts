import { stepHandlers } from '../flows/workflows/prepare.ts';
import { routineHandlers } from './routines.ts';
import { triggerHandlers } from './triggers.ts';
import { workflowRunHandlers } from './workflow-runs.ts';
import { workflowHandlers } from './workflows.ts';
import { workspaceHandlers } from './workspaces.ts';

export const automationHandlers = {
  ...workflowHandlers,
  ...workflowRunHandlers,
  ...routineHandlers,
  ...stepHandlers,
  ...triggerHandlers,
  ...workspaceHandlers,
};
