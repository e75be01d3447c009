import type { Agent } from '@company-agents/shared/contract/agents';
import { useMemo } from 'react';
import { useAll, useGet } from './queries.ts';

const indexes = new WeakMap<object, Map<string, unknown>>();

/** One index for each answer, however many rows look things up in it. */
export function byId<Each extends { id: string }>(list: Each[] | undefined): Map<string, Each> {
  if (!list) return new Map();
  if (!indexes.has(list)) indexes.set(list, new Map(list.map((each) => [each.id, each])));
  return indexes.get(list) as Map<string, Each>;
}

export const useAgents = () => useAll('agents.list', {});
export const useTeams = () => useAll('teams.list', {});
export const useProjects = () => useAll('projects.list', {});
export const useRunners = () => useGet('runners.list', {});
export const useMachine = () => useGet('machine.get', {});
export const useLiveRuns = () => useAll('runs.list', { query: { status: 'running' } });

export const employed = (agents: Agent[] = []) => agents.filter(({ status }) => status !== 'terminated');

/** Who is running comes from the live runs, so that no start or end has to read every agent again. */
export function useAgentStatus(): (agent: Agent) => Agent['status'] {
  const runs = useLiveRuns().data;
  return useMemo(() => {
    const busy = new Set(runs?.map(({ agentId }) => agentId));
    return ({ id, status }) => {
      if (!runs || (status !== 'idle' && status !== 'running')) return status;
      return busy.has(id) ? 'running' : 'idle';
    };
  }, [runs]);
}
