import type { ApprovalRequest } from '@company-agents/shared/contract/approvals';
import { jsonObject, text } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { budgetTokens, budgetUsd } from '@company-agents/shared/money/amounts';
import { z } from 'zod';
import type { RunHandle } from '../../run/handle.ts';
import { defineTool, type Tool } from '../../run/tool.ts';
import { awaitDecision } from '../approvals/ask.ts';
import { proposedHire } from '../approvals/hiring.ts';
import { suspend } from './colleagues.ts';

/** How long a run keeps its slot for an answer before it suspends. */
const PATIENCE_MS = 10_000;

const wait = z.boolean().default(true).describe('false: carry on, and call wait_for_results later');

const requestApproval = defineTool({
  name: 'request_approval',
  description:
    'Ask a person for a yes or no: on a plan, on more budget, or on hiring. If the answer is slow, this run ends and you are started again with it.',
  input: z.object({
    type: z.enum(['request', 'budget_top_up', 'hire_agent']).default('request'),
    reason: text.default('').describe('What you ask for, and why'),
    payload: jsonObject
      .default({})
      .describe('Details. For hire_agent: name, role, title, capabilities, instructions, budgetMonthlyCents'),
    usd: budgetUsd.optional().describe('For budget_top_up'),
    tokens: budgetTokens.optional().describe('For budget_top_up'),
    wait,
  }),
  async run(run, { type, reason, payload, usd, tokens, wait }) {
    const topUp = usd || tokens ? { usd, tokens } : undefined;
    if (type === 'hire_agent') {
      await proposedHire(run.call, payload, run.grant.agent.id);
      return ask(run, { type, payload: { ...payload, ...(reason && { reason }) } }, wait);
    }
    if (type === 'budget_top_up' && !topUp)
      throw new ApiError('invalid_request', 'Say how much you need, in usd or tokens.');
    if (!reason && !topUp && !Object.keys(payload).length)
      throw new ApiError('invalid_request', 'reason: say what you ask for.');
    return ask(run, { type: topUp ? 'budget_top_up' : type, payload: { reason, ...payload }, topUp }, wait);
  },
});

const requestHumanHelp = defineTool({
  name: 'request_human_help',
  description:
    'Ask a person a question. The answer is the note of their decision. If it is slow, this run ends and you are started again with it.',
  input: z.object({ question: text.min(1), wait }),
  run: (run, { question, wait }) => ask(run, { type: 'question', payload: { question } }, wait),
});

export const peopleTools: Tool[] = [requestApproval, requestHumanHelp];

async function ask(run: RunHandle, request: ApprovalRequest, wait: boolean) {
  const busyElsewhere = run.awaited.size > 0;
  const { id } = await run.call('approvals.create', { body: request });
  run.awaited.add(id);
  if (!wait) return { id, status: 'pending' };
  // Do not wait in these cases: a top-up needs a new reservation, and subtasks may need this slot.
  const decision = request.topUp || busyElsewhere ? undefined : await awaitDecision(run, id, PATIENCE_MS);
  if (!decision) return { id, status: 'pending', ...(await suspend(run, undefined)) };
  run.awaited.delete(id);
  return { id, status: decision.approved ? 'approved' : 'rejected', ...decision };
}
