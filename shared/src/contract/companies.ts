import { z } from 'zod';
import { budgetTokens, budgetUsd } from '../money/amounts.ts';
import { sealed } from '../sealing/mark.ts';
import { ofKind } from '../value-kinds.ts';
import { clientId, id, jsonObject, name, ok, text, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onDirectory, ROLES } from './route.ts';

/** Input is also checked by `parseZone`. This alone takes an abbreviation, which a stored record may hold. */
export const timezone = ofKind('zone', z.string()).refine(
  isTimeZone,
  'must be an IANA time zone, such as Europe/Berlin',
);

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** What a run may use with neither a progress report nor a change in its workspace. */
export const loopBudget = z.strictObject({
  toolCalls: z.int().min(1).max(100_000),
  usd: budgetUsd.nullable(),
  tokens: budgetTokens.nullable(),
});
export type LoopBudget = z.output<typeof loopBudget>;

export const companySettings = z.strictObject({
  leaseTtlSec: z.number().min(2).max(3600),
  maxAttempts: z.int().min(1).max(20),
  /** The wait before a second attempt. Each later one waits four times as long. */
  retryBackoffSec: z.number().min(0).max(3600),
  /** How often a task's work may go back to its agent, from a check, a review or a conflict. */
  maxRounds: z.int().min(0).max(20),
  taskBudgetUsd: budgetUsd,
  taskBudgetTokens: budgetTokens.nullable(),
  loopBudget,
});
export type CompanySettings = z.output<typeof companySettings>;

export const DEFAULT_SETTINGS: CompanySettings = {
  leaseTtlSec: 30,
  maxAttempts: 3,
  retryBackoffSec: 1,
  maxRounds: 3,
  taskBudgetUsd: 1.5,
  taskBudgetTokens: null,
  loopBudget: { toolCalls: 100, usd: null, tokens: null },
};

const description = sealed(text, 'company.description');
export const companyGoals = sealed(z.array(text).max(100), 'company.goals');
const metadata = sealed(jsonObject, 'company.metadata');

export const company = z.object({
  id,
  name,
  description,
  goals: companyGoals,
  metadata,
  timezone,
  settings: companySettings,
  /** The monthly cap. */
  budgetUsd: z.number().nullable(),
  createdAt: time,
});
export type Company = z.output<typeof company>;

export const newCompany = z.strictObject({
  id: clientId,
  name,
  description: description.default(''),
  goals: companyGoals.default([]),
  metadata: metadata.default({}),
  timezone: timezone.default('UTC'),
  settings: companySettings.partial().default({}),
  budgetUsd: budgetUsd.optional(),
  budgetMonthlyCents: z.int().min(0).optional(),
});

export const companyRoutes = defineRoutes({
  'companies.create': {
    ...onDirectory.post('/api/companies', 'device'),
    summary: 'Create a company, with a new key that stays on this machine',
    body: newCompany,
    response: company,
    status: 201,
  },
  'companies.list': {
    ...onDirectory.get('/api/companies', 'device'),
    summary: 'The companies this machine belongs to',
    response: z.array(z.object({ id, name, role: z.enum(ROLES), createdAt: time })),
  },
  'companies.get': {
    ...onCompany.get(COMPANY, 'viewer'),
    summary: 'Read a company',
    agents: true,
    response: company,
  },
  'companies.delete': {
    ...onDirectory.delete(COMPANY, 'owner'),
    summary: 'Delete a company and all that the control plane holds of it, for good',
    response: ok,
  },
  'companies.update': {
    ...onCompany.patch(COMPANY, 'owner'),
    summary: 'Change a company',
    body: z
      .strictObject({
        name,
        description,
        goals: companyGoals,
        metadata,
        timezone,
        settings: companySettings.partial(),
      })
      .partial(),
    response: company,
  },
});
