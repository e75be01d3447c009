import type { Task } from '@company-agents/shared/contract/tasks';
import { LIMITS } from '@company-agents/shared/limits';
import { searchable } from '@company-agents/shared/task-lists';
import { type InfiniteData, useInfiniteQuery } from '@tanstack/react-query';
import { useDeferredValue, useEffect, useMemo } from 'react';
import { callsIn } from './client.ts';
import { queryClient, useCall, useCompanyId, useGet } from './queries.ts';

/** Past this many changed tasks, reading the whole list again is the cheaper way. */
const MOST_PATCHED = 100;

type Index = InfiniteData<Task[], string | undefined>;

const haystacks = new WeakMap<Task, string>();

function haystackOf(task: Task): string {
  if (!haystacks.has(task))
    haystacks.set(task, searchable(`#${task.number} ${task.title} ${task.description}`));
  return haystacks.get(task) ?? '';
}

/** Only this device can read a task's text, so it reads them all, newest first, and searches as they come. */
export function useTaskSearch(text: string) {
  const call = useCall();
  const words = searchable(useDeferredValue(text).trim());
  const index = useInfiniteQuery({
    queryKey: ['index', useCompanyId()],
    queryFn: ({ pageParam: after }) => call('tasks.list', { query: { limit: LIMITS.pageSize, after } }),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => (page.length >= LIMITS.pageSize ? page.at(-1)?.id : undefined),
    enabled: words !== '',
  });
  const { data, error, hasNextPage, isFetching, fetchNextPage } = index;
  const wantsMore = words !== '' && hasNextPage && !isFetching && !error;
  // biome-ignore lint/correctness/useExhaustiveDependencies: each page that arrives asks for the next
  useEffect(() => {
    if (wantsMore) void fetchNextPage();
  }, [wantsMore, fetchNextPage, data]);

  // A task that is named by its number comes first, without waiting for the search to reach it.
  const number = Number(words.match(/^#?(\d+)$/)?.[1]);
  const exists = number > 0 && number <= (data?.pages[0]?.[0]?.number ?? 0);
  const named = useGet('tasks.get', exists && { taskId: String(number) }).data;

  return useMemo(() => {
    const tasks = data?.pages.flat() ?? [];
    const terms = words.split(/\s+/);
    const matches = (task: Task) => terms.every((term) => haystackOf(task).includes(term));
    const complete = Boolean(data) && !hasNextPage;
    const first = named ?? tasks.find((task) => task.number === number);
    const found = words ? tasks.filter((task) => task.id !== first?.id && matches(task)) : [];
    return { found: first ? [first, ...found] : found, first, searched: tasks.length, complete, error };
  }, [data, words, hasNextPage, error, named, number]);
}

/** Keeps an index that has been read in step, one changed task at a time. */
export async function updateTaskIndex(companyId: string, ids: string[]): Promise<void> {
  const queryKey = ['index', companyId];
  const query = queryClient.getQueryCache().find({ queryKey });
  if (!query || (!query.state.data && query.state.fetchStatus === 'idle')) return;
  if (ids.length > MOST_PATCHED || !query.isActive()) return queryClient.invalidateQueries({ queryKey });
  try {
    const tasks = await Promise.all(ids.map((taskId) => callsIn(companyId)('tasks.get', { taskId })));
    // A page under way would put back the pages as they were when it was asked for.
    while (query.state.fetchStatus === 'fetching') await query.promise;
    queryClient.setQueryData<Index>(queryKey, (index) => index && patched(index, tasks));
  } catch {
    await queryClient.invalidateQueries({ queryKey });
  }
}

function patched(index: Index, tasks: Task[]): Index {
  const changed = new Map(tasks.map((task) => [task.id, task]));
  const [first = [], ...rest] = index.pages.map((page) => page.map((task) => changed.get(task.id) ?? task));
  const added = tasks
    .filter((task) => task.number > (first[0]?.number ?? 0))
    .sort((a, b) => b.number - a.number);
  return { ...index, pages: [[...added, ...first], ...rest] };
}
