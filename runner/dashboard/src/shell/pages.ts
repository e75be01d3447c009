import type { ReactNode } from 'react';
import { CostsPage } from '../pages/costs/costs.tsx';
import { HomePage } from '../pages/home/home.tsx';
import { AgentPage } from '../pages/org/agent.tsx';
import { OrgPage } from '../pages/org/org.tsx';
import { RunPage } from '../pages/runs/run.tsx';
import { RunsPage } from '../pages/runs/runs.tsx';
import { TaskPage } from '../pages/tasks/task.tsx';
import { TasksPage } from '../pages/tasks/tasks.tsx';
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
  { path: '/runs', label: 'Runs', icon: 'play', key: 'r', page: RunsPage },
  { path: '/agents', label: 'Agents', icon: 'org', key: 'a', group: 'Company', page: OrgPage },
  { path: '/costs', label: 'Costs', icon: 'costs', key: 'c', page: CostsPage },
];

export const DETAILS = [
  { path: '/tasks/:taskId', page: TaskPage },
  { path: '/runs/:runId', page: RunPage },
  { path: '/agents/:agentId', page: AgentPage },
];
