import { WINDOWS } from '@company-agents/shared/contract/choices';
import { readBySchema } from '@company-agents/shared/input/read';
import { budgetTokens, budgetUsd } from '@company-agents/shared/money/amounts';
import { parseTyped } from '@company-agents/shared/parse';
import { z } from 'zod';
import type { Described } from './discover.ts';
import { OWN_SIDECAR, PAPERCLIP_SIDECAR } from './layout.ts';
import { getAt } from './yaml.ts';

export const caps = z.array(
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
export function readCaps(doc: Described, scope: string, warnings: string[] = []): Caps {
  const ours = getAt(doc, capsPlace(scope));
  if (ours) return parseTyped(caps, ours, `budgets of ${doc.slug} in ${OWN_SIDECAR}`);
  const written = getAt(
    doc.paperclip,
    scope === 'company' ? 'company.budgetMonthlyCents' : 'budgetMonthlyCents',
  );
  const { data: cents } = z
    .int()
    .min(0)
    .safeParse(readBySchema(z.int(), written ?? 0).value);
  if (cents === undefined)
    warnings.push(
      `${PAPERCLIP_SIDECAR}: budgetMonthlyCents of ${doc.slug} is not a whole number of cents. It is not applied.`,
    );
  return cents ? [{ window: 'month', usd: cents / 100, tokens: null }] : [];
}
