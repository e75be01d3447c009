// What the CLI's and the dashboard's lists of tasks agree on.
import type { Task } from './contract/tasks.ts';

/** A task that is between two stages is queued, but `todo` would say that nothing has been done. */
export const standingOf = ({ status, stage }: Pick<Task, 'status' | 'stage'>) =>
  stage && stage !== 'working' && (status === 'todo' || status === 'in_progress') ? stage : status;

/** Text as a search reads it: letter case and accents do not count. */
export const searchable = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .toLowerCase();
