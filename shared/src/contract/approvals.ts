import { z } from 'zod';
import { budgetTokens, budgetUsd } from '../money/amounts.ts';
import { sealed } from '../sealing/mark.ts';
import { hashedAgentKey } from './agent-keys.ts';
import { newAgent } from './agents.ts';
import { capKey } from './budgets.ts';
import { APPROVAL_STATUSES } from './choices.ts';
import { author, clientId, id, jsonObject, page, text, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';

/** What an agent can ask for. An `action` is a tool call that is being held; a `question` is answered in the note. */
const REQUEST_TYPES = ['budget_top_up', 'action', 'request', 'question', 'hire_agent'] as const;

export const APPROVAL_TYPES = [
  ...REQUEST_TYPES,
  'workflow_gate',
  'wake_limit',
  'promote_memory',
  'review',
] as const;
export type ApprovalType = (typeof APPROVAL_TYPES)[number];

/** What a top-up adds, and to which cap. With no `cap`, it is for the task's own budget. */
export const topUp = z.object({ cap: capKey.nullable(), usd: budgetUsd, tokens: budgetTokens });
export type TopUp = z.output<typeof topUp>;

export const approvalPayload = sealed(jsonObject, 'approval.payload');

/** Runners believe this, never the clear `status`: only a holder of the key can have written it. */
export const approvalDecision = sealed(z.object({ approved: z.boolean(), note: text }), 'approval.decision');

export const approval = z.object({
  id,
  type: z.enum(APPROVAL_TYPES),
  status: z.enum(APPROVAL_STATUSES),
  /** What is asked, from clear data only. The asker's own words are in `payload`. */
  summary: z.string(),
  payload: approvalPayload.nullable(),
  topUp: topUp.nullable(),
  taskId: id.nullable(),
  requestedByAgentId: id.nullable(),
  decision: approvalDecision.nullable(),
  decidedBy: author.nullable(),
  createdAt: time,
  decidedAt: time.nullable(),
});
export type Approval = z.output<typeof approval>;

export const approvalRequest = z.strictObject({
  id: clientId,
  type: z.enum(REQUEST_TYPES),
  requestedByAgentId: id.optional(),
  /** A run's request is always about its own task. */
  taskId: id.optional(),
  payload: approvalPayload,
  topUp: z.strictObject({ usd: budgetUsd.default(0), tokens: budgetTokens.default(0) }).optional(),
});
export type ApprovalRequest = z.input<typeof approvalRequest>;

export const approvedHire = z.strictObject({ agent: newAgent, key: hashedAgentKey });

/** Overrides the amount that a top-up asked for. */
const amount = { usd: budgetUsd.optional(), tokens: budgetTokens.optional() };

const ONE_APPROVAL = `${COMPANY}/approvals/:approvalId`;
const note = { decisionNote: text.default('') };

export const approvalRoutes = defineRoutes({
  'approvals.create': {
    ...onCompany.post(`${COMPANY}/approvals`, 'operator'),
    summary: 'Ask people for a decision',
    agents: true,
    body: approvalRequest,
    response: approval,
    status: 201,
  },
  'approvals.list': {
    ...onCompany.get(`${COMPANY}/approvals`, 'viewer'),
    summary: 'List approvals, newest first',
    query: page.extend({ status: z.enum(APPROVAL_STATUSES).optional(), taskId: id.optional() }),
    response: z.array(approval),
  },
  'approvals.get': {
    ...onCompany.get(ONE_APPROVAL, 'viewer'),
    summary: 'Read an approval, by id or the start of its id',
    agents: true,
    response: approval,
  },
  'approvals.withdraw': {
    ...onCompany.post(`${ONE_APPROVAL}/withdraw`, 'operator'),
    summary: 'Take back a request that an agent made and nobody has answered',
    agents: true,
    response: approval,
  },
  'approvals.approve': {
    ...onGateway.post(`${ONE_APPROVAL}/approve`, 'operator'),
    summary: 'Say yes',
    body: z.strictObject({ ...note, ...amount }),
    /** A hire's answer also has the new agent, and its key, which is shown only here. */
    response: approval.extend({ agentId: id.optional(), apiKey: z.string().optional() }),
  },
  'approvals.reject': {
    ...onGateway.post(`${ONE_APPROVAL}/reject`, 'operator'),
    summary: 'Say no',
    body: z.strictObject(note),
    response: approval,
  },
  'approvals.decide': {
    ...onCompany.post(`${ONE_APPROVAL}/decision`, 'operator'),
    summary: 'Record a decision. `approve` and `reject` call this.',
    body: z.strictObject({
      status: z.enum(['approved', 'rejected']),
      decision: approvalDecision,
      ...amount,
      hire: approvedHire.optional(),
    }),
    response: approval,
  },
});
