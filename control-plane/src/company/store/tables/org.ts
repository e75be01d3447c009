import type { Permissions, Schedule } from '@company-agents/shared/contract/agents';
import type { Reason } from '@company-agents/shared/contract/common';
import type { CompanySettings, LoopBudget } from '@company-agents/shared/contract/companies';
import type { Placement } from '@company-agents/shared/contract/runners';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { count, flag, json, makerColumns, record, sealedText } from '../../kernel/columns.ts';

/** One row. */
export const profile = sqliteTable('profile', {
  id: text().primaryKey(),
  name: text().notNull(),
  description: sealedText().notNull(),
  goals: sealedText().notNull(),
  metadata: sealedText().notNull(),
  timezone: text().notNull(),
  /** Only what differs from the defaults. */
  settings: json<Partial<CompanySettings>>().notNull(),
  createdAt: integer().notNull(),
});

export const teams = sqliteTable('teams', {
  ...record(),
  name: text().notNull(),
  slug: text().notNull().unique(),
  description: sealedText().notNull(),
  metadata: sealedText().notNull(),
  managerAgentId: text(),
  paysForTeamIds: json<string[]>().notNull().default([]),
});

export const clients = sqliteTable('clients', {
  ...record(),
  name: sealedText().notNull(),
  slug: sealedText().notNull(),
});

export const projects = sqliteTable('projects', {
  ...record(),
  name: sealedText().notNull(),
  slug: sealedText().notNull(),
  description: sealedText().notNull(),
  metadata: sealedText().notNull(),
  clientId: text(),
  leadAgentId: text(),
  work: sealedText(),
  hasRepository: flag(),
  watchLabel: sealedText(),
});

export const agents = sqliteTable('agents', {
  ...record(),
  name: text().notNull(),
  slug: text().notNull().unique(),
  role: text().notNull(),
  title: sealedText().notNull(),
  icon: text(),
  capabilities: sealedText().notNull(),
  instructions: sealedText().notNull(),
  teamId: text(),
  reportsTo: text(),
  adapterType: text().notNull(),
  adapterConfig: sealedText().notNull(),
  model: text(),
  schedule: json<Schedule>().notNull(),
  loop: sealedText(),
  policy: sealedText().notNull(),
  permissions: json<Permissions>().notNull(),
  placement: json<Placement>().notNull(),
  taskBudgetMicros: integer(),
  taskBudgetTokens: integer(),
  loopBudget: json<LoopBudget>(),
  metadata: sealedText().notNull(),
  /** `running` is never stored: an idle agent is running while it has a run. */
  status: text({ enum: ['idle', 'paused', 'error', 'terminated'] })
    .notNull()
    .default('idle'),
  statusReason: json<Reason>(),
  failuresInARow: count(),
  lastHeartbeatAt: integer(),
  nextHeartbeatAt: integer(),
  /** A heartbeat is due, and no machine has created its task yet. */
  heartbeatDue: flag(),
  heartbeatTaskId: text(),
  updatedAt: integer().notNull(),
});

export type AgentRow = typeof agents.$inferSelect;

export const agentKeys = sqliteTable('agent_keys', {
  ...record(),
  agentId: text().notNull(),
  name: sealedText().notNull(),
  tokenHash: text().notNull().unique(),
  ...makerColumns(),
  revokedAt: integer(),
});
