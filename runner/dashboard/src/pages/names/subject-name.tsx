import type { CapScope } from '@company-agents/shared/contract/budgets';
import type { Dimension } from '@company-agents/shared/contract/costs';
import { use } from 'react';
import { byId } from '../../api/org.ts';
import { CompanyContext, useAll } from '../../api/queries.ts';
import { dayName } from '../../ui/days.ts';
import { shortId } from '../../ui/format.ts';
import { AgentName, TaskLink } from './names.tsx';

export const LISTS = {
  team: 'teams.list',
  project: 'projects.list',
  client: 'clients.list',
  workflow: 'workflows.list',
} as const;

/** The name of whatever a cost or a cap belongs to. */
export function SubjectName({ kind, id }: { kind: Dimension | CapScope; id: string | null }) {
  if (id === null) return <span className="muted">No {kind}</span>;
  if (kind === 'company') return use(CompanyContext)?.name;
  if (kind === 'agent') return <AgentName id={id} />;
  if (kind === 'task') return <TaskLink id={id} />;
  if (kind === 'day') return dayName(id);
  return kind === 'model' ? id : <Listed kind={kind} id={id} />;
}

function Listed({ kind, id }: { kind: keyof typeof LISTS; id: string }) {
  return byId<{ id: string; name: string }>(useAll(LISTS[kind], {}).data).get(id)?.name ?? shortId(id);
}
