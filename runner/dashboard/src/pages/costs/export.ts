import type { Call } from '@company-agents/shared/api/routes';
import type { Dimension } from '@company-agents/shared/contract/costs';
import { readAll } from '@company-agents/shared/contract/paging';
import { reportCsv } from '@company-agents/shared/cost-csv';
import { download } from '../../ui/download.ts';
import { LISTS } from '../names/subject-name.tsx';

const MOST_ROWS = 10_000;

async function namesBy(call: Call, by: Dimension): Promise<Map<string, string>> {
  if (by === 'model' || by === 'day') return new Map();
  const list = { ...LISTS, agent: 'agents.list', task: 'tasks.list' } as const;
  const records = await readAll<{ id: string; name?: string; title?: string }>((query) =>
    call(list[by], { query }),
  );
  return new Map(records.map(({ id, name, title }) => [id, name ?? title ?? id]));
}

export async function downloadCosts(
  call: Call,
  query: { by: Dimension; from?: string; to?: string },
): Promise<void> {
  const { by, from, to } = query;
  const [report, names] = await Promise.all([
    call('costs.report', { query: { ...query, limit: MOST_ROWS } }),
    namesBy(call, by),
  ]);
  const rows = report.rows.map((row) => ({
    ...row,
    label: row.key ? (names.get(row.key) ?? row.key) : `(no ${by})`,
  }));
  download(`costs-by-${by}-${from}-to-${to}.csv`, reportCsv(by, rows));
  if (report.truncated)
    throw new Error(`The file has only the first ${MOST_ROWS} rows. Choose a shorter period.`);
}
