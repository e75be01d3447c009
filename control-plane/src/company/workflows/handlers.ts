import { triggerHandlers } from '../triggers/handlers.ts';
import { stepHandlers } from './prepare.ts';
import { routineHandlers } from './routines.ts';
import { workflowRunHandlers } from './run-handlers.ts';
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
