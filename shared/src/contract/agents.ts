import { z } from 'zod';
import { budgetTokens, budgetUsd } from '../money/amounts.ts';
import { sealed } from '../sealing/mark.ts';
import { type PERMISSION_NAMES, SERVICE_NAMES } from './choices.ts';
import { clientId, id, identifier, jsonObject, name, page, reason, slug, text, time } from './common.ts';
import { loopBudget } from './companies.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';
import { placement } from './runners.ts';

export const AGENT_STATUSES = ['idle', 'running', 'paused', 'error', 'terminated'] as const;

export type ServiceName = (typeof SERVICE_NAMES)[number];

/** It starts the names of the integration's tools, so it is short and has no `_`. */
export const integrationName = z
  .string()
  .regex(/^[a-z][a-z0-9-]{0,23}$/, 'must be up to 24 lower-case letters, digits and dashes');

/** What the runner enforces on an agent. It is sealed, so the control plane cannot loosen it. */
export const agentPolicy = z.strictObject({
  /** Actions that wait for a person's yes. */
  approvals: z.array(slug).max(100).default([]),
  /** How long such an action waits before it is refused. */
  approvalTimeoutSec: z.int().min(1).max(86_400).optional(),
  /** The tools it may call, by name or `prefix*`. Null means all. */
  allowTools: z.array(z.string().max(200)).max(500).nullable().default(null),
  denyTools: z.array(z.string().max(200)).max(500).default([]),
  /** The only models it may call, by name or with `*`. The meter enforces this. */
  models: z.array(z.string().min(1).max(200)).min(1).max(100).nullish(),
  /** What it is granted of the MCP servers and runtime services in a machine's `config.json`. */
  integrations: z.array(integrationName).max(50).optional(),
  services: z.array(z.enum(SERVICE_NAMES)).max(50).optional(),
});
export type AgentPolicy = z.output<typeof agentPolicy>;

export const permissions = z.strictObject({
  canHireDirect: z.boolean().default(false),
  canSetSubordinateBudgets: z.boolean().default(false),
  canAccessCompanySecrets: z.boolean().default(false),
} satisfies Record<(typeof PERMISSION_NAMES)[number], unknown>);
export type Permissions = z.output<typeof permissions>;

export const schedule = z.strictObject({
  enabled: z.boolean().default(false),
  intervalSec: z
    .int()
    .min(30)
    .max(31 * 86_400)
    .default(3600),
  maxConcurrentRuns: z.int().min(1).max(1000).default(20),
});
export type Schedule = z.output<typeof schedule>;

/** The standing instruction that a heartbeat carries out when no task is waiting. */
export const agentLoop = sealed(text.min(1), 'agent.loop');

const runtimeConfig = z.strictObject({
  schedule: schedule.prefault({}),
  loop: agentLoop.nullable().default(null),
});

export const agentFields = {
  name,
  slug,
  role: name,
  title: sealed(z.string().max(200), 'agent.title'),
  icon: z.string().max(40).nullable(),
  capabilities: sealed(text, 'agent.capabilities'),
  instructions: sealed(text, 'agent.instructions'),
  teamId: id.nullable(),
  reportsTo: id.nullable(),
  adapterType: identifier,
  adapterConfig: sealed(jsonObject, 'agent.adapterConfig'),
  model: identifier.nullable(),
  runtimeConfig,
  policy: sealed(agentPolicy, 'agent.policy'),
  permissions,
  placement,
  /** The default budget of its tasks. Null falls back to the company's, as `loopBudget` does. */
  taskBudgetUsd: budgetUsd.nullable(),
  taskBudgetTokens: budgetTokens.nullable(),
  loopBudget: loopBudget.nullable(),
  /** Its monthly cap; 0 means none. */
  budgetMonthlyCents: z.int().min(0).max(100_000_000_000),
  metadata: sealed(jsonObject, 'agent.metadata'),
};

export const agent = z.object({
  id,
  companyId: id,
  ...agentFields,
  status: z.enum(AGENT_STATUSES),
  statusReason: reason.nullable(),
  spentMonthlyCents: z.int(),
  lastHeartbeatAt: time.nullable(),
  nextHeartbeatAt: time.nullable(),
  createdAt: time,
  updatedAt: time,
});
export type Agent = z.output<typeof agent>;

export const newAgent = z.strictObject({
  id: clientId,
  name,
  slug: slug.optional(),
  role: name.default('general'),
  title: agentFields.title.default(''),
  icon: agentFields.icon.default(null),
  capabilities: agentFields.capabilities.default(''),
  instructions: agentFields.instructions.default(''),
  teamId: agentFields.teamId.default(null),
  reportsTo: agentFields.reportsTo.default(null),
  adapterType: identifier.default('process'),
  adapterConfig: agentFields.adapterConfig.default({}),
  model: agentFields.model.default(null),
  runtimeConfig: runtimeConfig.prefault({}),
  policy: agentFields.policy.prefault({}),
  permissions: permissions.prefault({}),
  placement: placement.prefault({}),
  taskBudgetUsd: agentFields.taskBudgetUsd.default(null),
  taskBudgetTokens: agentFields.taskBudgetTokens.default(null),
  loopBudget: agentFields.loopBudget.default(null),
  budgetMonthlyCents: agentFields.budgetMonthlyCents.default(0),
  metadata: agentFields.metadata.default({}),
});

const ONE_AGENT = `${COMPANY}/agents/:agentId`;
const changesStatus = { method: 'POST', servedBy: 'company', access: 'operator', response: agent } as const;

export const agentRoutes = defineRoutes({
  'agents.create': {
    ...onCompany.post(`${COMPANY}/agents`, 'operator'),
    summary: 'Hire an agent. An agent may only with `canHireDirect`, and only below itself.',
    agents: true,
    body: newAgent,
    response: agent,
    status: 201,
  },
  'agents.list': {
    ...onCompany.get(`${COMPANY}/agents`, 'viewer'),
    summary: 'List agents, oldest first',
    agents: true,
    query: page,
    response: z.array(agent),
  },
  'agents.get': {
    ...onCompany.get(ONE_AGENT, 'viewer'),
    summary: 'Read an agent, by id or slug. To an agent, `me` is itself.',
    agents: true,
    response: agent,
  },
  'agents.update': {
    ...onCompany.patch(ONE_AGENT, 'operator'),
    summary: 'Change an agent. Each field given replaces the old one whole.',
    body: z.strictObject(agentFields).partial(),
    response: agent,
  },
  'agents.pause': { ...changesStatus, path: `${ONE_AGENT}/pause`, summary: 'Stop giving an agent new work' },
  'agents.resume': {
    ...changesStatus,
    path: `${ONE_AGENT}/resume`,
    summary: 'Let a paused or failing agent work again',
  },
  'agents.terminate': {
    ...changesStatus,
    path: `${ONE_AGENT}/terminate`,
    summary: 'Retire an agent for good',
  },
});
