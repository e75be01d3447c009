import { WINDOWS } from '@company-agents/shared/contract/budgets';
import { budgetTokens, budgetUsd } from '@company-agents/shared/money/amounts';
import { parse } from '@company-agents/shared/parse';
import { z } from 'zod';
import type { Described } from './discover.ts';
import { OWN_SIDECAR } from './layout.ts';
import { getAt } from './yaml.ts';

const caps = z.array(
  z.strictObject({
    window: z.enum(WINDOWS),
    usd: budgetUsd.nullable().default(null),
    tokens: budgetTokens.nullable().default(null),
  }),
);
export type Caps = z.output<typeof caps>;

export const capsPlace = (scope: string): string =>
  scope === 'company' ? 'own.company.budgets' : 'own.budgets';

/** The caps on a company, team, agent or workflow. Paperclip knows only a monthly one, in cents. */
export function readCaps(doc: Described, scope: string): Caps {
  const ours = getAt(doc, capsPlace(scope));
  if (ours) return parse(caps, ours, `budgets of ${doc.slug} in ${OWN_SIDECAR}`);
  const cents = getAt(
    doc.paperclip,
    scope === 'company' ? 'company.budgetMonthlyCents' : 'budgetMonthlyCents',
  );
  return Number.isInteger(cents) && Number(cents) > 0
    ? [{ window: 'month', usd: Number(cents) / 100, tokens: null }]
    : [];
}
