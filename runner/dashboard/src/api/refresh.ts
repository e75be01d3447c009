import type { Change } from '@company-agents/shared/contract/machine';
import type { Query } from '@tanstack/react-query';
import { queryClient } from './queries.ts';
import { updateTaskIndex } from './task-index.ts';

/** Changes that come together are read together, and a busy company is read at most this often. */
const GATHER_MS = 30;
const REST_MS = 400;
/** Catching up after connecting reads everything twice, so it gives way this long to a page that is loading. */
const GIVE_WAY_MS = 1500;

const WORK = ['tasks', 'runs', 'inbox', 'workflowRuns'];
const MONEY = ['budgets', 'costs'];

/** The routes that each frequent kind of change can touch. Any other kind may touch them all. */
const TOUCHES: Record<string, string[]> = {
  tool: [],
  comment: ['comments', 'inbox'],
  attachment: ['tasks'],
  memory: ['memory'],
  cost: [...WORK, ...MONEY, 'agents.get'],
  task: [...WORK, 'approvals', 'comments'],
  run: [...WORK, ...MONEY, 'agents.get', 'runners', 'machine'],
};

let kinds = new Set<string>();
let taskIds = new Map<string, Set<string>>();
let busy = false;

/** Reads again whatever a change may have touched. */
export function refreshAfter(companyId: string, change: Change | 'anything'): void {
  if (change === 'anything') {
    void queryClient.invalidateQueries({ queryKey: ['index', companyId] });
    kinds.add(change);
  } else {
    const [kind = ''] = change.action.split('.');
    kinds.add(kind);
    if (change.action === 'task.updated')
      void queryClient.invalidateQueries({ queryKey: ['name', change.subjectId] });
    const taskId = kind === 'task' ? change.subjectId : kind !== 'tool' && change.taskId;
    if (taskId) taskIds.set(companyId, (taskIds.get(companyId) ?? new Set()).add(taskId));
  }
  if (!busy) void drain();
}

/** Reads everything again, as after a command of this window's own. */
export const refreshAll = () => refresh(new Set(['anything']));

async function drain(): Promise<void> {
  busy = true;
  await pause(GATHER_MS);
  while (kinds.size) {
    if (kinds.has('anything')) await giveWay();
    const [changed, tasks] = [kinds, taskIds];
    [kinds, taskIds] = [new Set(), new Map()];
    for (const [companyId, ids] of tasks) void updateTaskIndex(companyId, [...ids]);
    if (changed.has('anything')) void queryClient.invalidateQueries({ queryKey: ['name'] });
    await refresh(changed);
    await pause(REST_MS);
  }
  busy = false;
}

async function giveWay(): Promise<void> {
  const end = performance.now() + GIVE_WAY_MS;
  // One answer often leads to the next read, so a single quiet moment is not yet the end.
  for (let quiet = 0; quiet < 2 && performance.now() < end; quiet = queryClient.isFetching() ? 0 : quiet + 1)
    await pause(GATHER_MS);
}

async function refresh(changed: Set<string>): Promise<void> {
  const predicate = ({ queryKey }: Query) => {
    const name = String(queryKey[0]);
    const [noun, verb] = name.split('.');
    // Keys that name no route are kept up by their owners.
    if (!verb) return false;
    return (
      noun === 'audit' ||
      [...changed].some((kind) => TOUCHES[kind]?.some((each) => each === noun || each === name) ?? true)
    );
  };
  // A read that began before the change may not show it, and a second one would only join it.
  const underWay = queryClient.getQueryCache().findAll({ predicate, fetchStatus: 'fetching' });
  await Promise.allSettled(underWay.map((query) => query.promise));
  await queryClient.invalidateQueries({ predicate });
}

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
