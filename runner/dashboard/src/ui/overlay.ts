import { createStore } from '../api/store.ts';

export type Overlay =
  | { is: 'palette' }
  | { is: 'shortcuts' }
  | { is: 'secret'; title: string; about: string; secrets: string[] }
  | { is: 'new task'; assigneeAgentId?: string; parentId?: string }
  | { is: 'hire'; reportsTo?: string };

/** The dialogs that can be opened from anywhere. */
export const overlay = createStore<Overlay | undefined>(undefined);
