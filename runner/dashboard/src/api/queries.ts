import routes from 'virtual:routes';
import type { Call, Result, RouteName } from '@company-agents/shared/api/routes';
import { ROLES, type Role, roleAllows } from '@company-agents/shared/contract/route';
import { LIMITS } from '@company-agents/shared/limits';
import { QueryClient, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { createContext, use, useMemo } from 'react';
import { callsIn, type Input } from './client.ts';

export type Item<Name extends RouteName> = Result<Name> extends (infer Each)[] ? Each : never;

/** Nothing is polled or retried: an answer stands until the change feed says otherwise. */
export const queryClient = new QueryClient({
  defaultOptions: { queries: { staleTime: Number.POSITIVE_INFINITY, retry: false, networkMode: 'always' } },
});

export const CompanyContext = createContext<{ id: string; name: string; role: Role } | undefined>(undefined);

export const useCompanyId = () => use(CompanyContext)?.id;

export function useCall(): Call {
  const companyId = useCompanyId();
  return useMemo(() => callsIn(companyId), [companyId]);
}

/** Whether this member's role lets them call a route. The control plane checks again. */
export function useCan(name: RouteName | undefined): boolean {
  const role = use(CompanyContext)?.role;
  const access = name && routes[name].access;
  const needed = ROLES.find((each) => each === access);
  return !role || !needed || roleAllows(role, needed);
}

/** Every key starts with the route's name, by which changes find it. */
const keyOf = (name: RouteName, companyId: string | undefined, ...rest: unknown[]) => [
  name,
  routes[name].path.includes(':companyId') ? companyId : null,
  ...rest,
];

/** Reads a route, or nothing while `input` is false. */
export function useGet<Name extends RouteName>(
  name: Name,
  input: Input<Name> | false,
  options?: { staleTime: number },
) {
  const call = useCall();
  return useQuery<Result<Name>>({
    queryKey: keyOf(name, useCompanyId(), input),
    queryFn: () => call(name, input as Input<Name>),
    enabled: input !== false,
    ...options,
  });
}

function readPage<Name extends RouteName>(call: Call, name: Name, input: Input<Name>, page: object) {
  const query = { ...(input as { query?: object }).query, ...page };
  return call(name, { ...input, query }) as Promise<Item<Name>[]>;
}

const cursorOf = (item: unknown) => {
  const { id, seq } = item as { id?: string; seq?: number };
  return seq ?? id;
};

/** Reads a paged list to its end. */
export function useAll<Name extends RouteName>(name: Name, input: Input<Name>) {
  const call = useCall();
  return useQuery({
    queryKey: keyOf(name, useCompanyId(), input, 'all'),
    async queryFn() {
      const items: Item<Name>[] = [];
      for (let after: unknown; ; after = cursorOf(items.at(-1))) {
        const page = await readPage(call, name, input, { limit: LIMITS.pageSize, after });
        items.push(...page);
        if (page.length < LIMITS.pageSize) return items;
      }
    },
  });
}

/** Reads a paged list as far as the person asks. */
export function usePages<Name extends RouteName>(name: Name, input: Input<Name>, limit = 50) {
  const call = useCall();
  return useInfiniteQuery({
    queryKey: keyOf(name, useCompanyId(), input, limit),
    queryFn: ({ pageParam: after }) => readPage(call, name, input, { limit, after }),
    initialPageParam: undefined as string | number | undefined,
    getNextPageParam: (page) => (page.length >= limit ? cursorOf(page.at(-1)) : undefined),
    select: flatten,
  });
}

const flatten = <Each>({ pages }: { pages: Each[][] }) => pages.flat();

/** Lists name many tasks, so a name is read again only when its own task is edited, and not for each cost. */
export function useTaskName(taskId: string) {
  const call = useCall();
  return useQuery<{ number: number; title: string }>({
    queryKey: ['name', taskId],
    queryFn: () => call('tasks.get', { taskId }),
  });
}
