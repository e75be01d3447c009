import type { ReactNode } from 'react';
import { AuditPage } from '../pages/audit.tsx';
import { CostsPage } from '../pages/costs/costs.tsx';
import { HomePage } from '../pages/home/home.tsx';
import { MachinesPage } from '../pages/machines.tsx';
import { MembersPage } from '../pages/members.tsx';
import { MemoryPage } from '../pages/memory.tsx';
import { AgentPage } from '../pages/org/agent.tsx';
import { OrgPage } from '../pages/org/org.tsx';
import { ProjectsPage } from '../pages/projects.tsx';
import { RunPage } from '../pages/runs/run.tsx';
import { RunsPage } from '../pages/runs/runs.tsx';
import { SettingsPage } from '../pages/settings/settings.tsx';
import { SkillPage, SkillsPage } from '../pages/skills.tsx';
import { TaskPage } from '../pages/tasks/task.tsx';
import { TasksPage } from '../pages/tasks/tasks.tsx';
import { TemplatesPage } from '../pages/templates/templates.tsx';
import { RoutinePage } from '../pages/workflows/routines.tsx';
import { WorkflowPage } from '../pages/workflows/workflow.tsx';
import { WorkflowRunPage } from '../pages/workflows/workflow-run.tsx';
import { WorkflowsPage } from '../pages/workflows/workflows.tsx';
import type { IconName } from '../ui/icon.tsx';

interface Section {
  path: string;
  label: string;
  icon: IconName;
  /** Follows `g` to go there. */
  key: string;
  /** The heading that starts here in the sidebar. */
  group?: string;
  page(): ReactNode;
}

/** The sidebar, the palette, the shortcuts and the router are all made from this. */
export const SECTIONS: Section[] = [
  { path: '/', label: 'Home', icon: 'home', key: 'h', page: HomePage },
  { path: '/tasks', label: 'Tasks', icon: 'tasks', key: 't', page: TasksPage },
  { path: '/projects', label: 'Projects', icon: 'folder', key: 'o', page: ProjectsPage },
  { path: '/runs', label: 'Runs', icon: 'play', key: 'r', page: RunsPage },
  { path: '/workflows', label: 'Workflows', icon: 'workflow', key: 'w', page: WorkflowsPage },
  { path: '/agents', label: 'Agents', icon: 'org', key: 'a', group: 'Company', page: OrgPage },
  { path: '/costs', label: 'Costs', icon: 'costs', key: 'c', page: CostsPage },
  { path: '/memory', label: 'Memory', icon: 'memory', key: 'm', page: MemoryPage },
  { path: '/skills', label: 'Skills', icon: 'skills', key: 'k', page: SkillsPage },
  { path: '/templates', label: 'Templates', icon: 'box', key: 'e', page: TemplatesPage },
  { path: '/machines', label: 'Machines', icon: 'machine', key: 'n', group: 'Manage', page: MachinesPage },
  { path: '/members', label: 'Members', icon: 'people', key: 'p', page: MembersPage },
  { path: '/audit', label: 'Audit', icon: 'shield', key: 'u', page: AuditPage },
  { path: '/settings', label: 'Settings', icon: 'settings', key: 's', page: SettingsPage },
];

export const DETAILS = [
  { path: '/tasks/:taskId', page: TaskPage },
  { path: '/runs/:runId', page: RunPage },
  { path: '/agents/:agentId', page: AgentPage },
  { path: '/skills/:skillId', page: SkillPage },
  { path: '/workflows/runs/:workflowRunId', page: WorkflowRunPage },
  { path: '/workflows/routines/:routineId', page: RoutinePage },
  { path: '/workflows/:workflowId', page: WorkflowPage },
];
