import type { CostReport, Dimension } from './contract/costs.ts';
import { toCsv } from './csv.ts';

type Row = CostReport['rows'][number] & { label: string };

/** A cost report for a spreadsheet. The caller gives each row its name, which the control plane cannot read. */
export function reportCsv(by: Dimension, rows: Row[]): string {
  const money = ['spentUsd', 'estimatedUsd', 'reservedUsd', 'remainingUsd'] as const;
  const tokens = ['inputTokens', 'cacheReadTokens', 'cacheWriteTokens', 'outputTokens'] as const;
  return toCsv([
    [by, 'key', ...money, ...tokens],
    ...rows.map((row) => [
      row.label,
      row.key,
      ...money.map((key) => row[key]),
      ...tokens.map((key) => row.usage[key]),
    ]),
  ]);
}
