import { createHash } from 'node:crypto';
import { isFinished, PRIORITIES } from '@company-agents/shared/contract/choices';
import { id, newId, text, title } from '@company-agents/shared/contract/common';
import { readAll } from '@company-agents/shared/contract/paging';
import { ApiError } from '@company-agents/shared/errors';
import { budgetTokens, budgetUsd } from '@company-agents/shared/money/amounts';
import { z } from 'zod';
import type { RunHandle } from '../../run/handle.ts';
import { defineTool, type Tool } from '../../run/tool.ts';
import { colleagues } from '../comments/mentions.ts';
import { shareWithSubtask } from '../work/settings.ts';

const MOST_COLLEAGUES = 25;

const findColleagues = defineTool({
  name: 'find_colleagues',
  description:
    'Find agents to delegate to or mention, by what they can do. With no query, your own reports come first.',
  input: z.object({
    query: z.string().max(500).default('').describe('Words to look for in names, roles and capabilities'),
  }),
  async run(run, { query }) {
    const self = run.grant.agent.id;
    const words = query.toLowerCase().match(/[\p{L}\p{N}+#]{2,}/gu) ?? [];
    const agents = await colleagues(run.call);
    const ranked = agents
      .filter((agent) => agent.id !== self)
      .map(({ id, slug, name, role, title, capabilities, status, reportsTo }) => {
        const about = [name, role, title, capabilities].join(' ').toLowerCase();
        const matches = words.filter((word) => about.includes(word)).length;
        const manager = agents.find((other) => other.id === reportsTo)?.slug ?? null;
        return {
          score: matches * 2 + Number(reportsTo === self),
          matches,
          agent: { id, slug, name, role, title, capabilities, status, reportsTo: manager },
        };
      })
      .filter(({ matches }) => matches > 0 || !words.length);
    return ranked
      .sort((a, b) => b.score - a.score)
      .slice(0, MOST_COLLEAGUES)
      .map(({ agent }) => agent);
  },
});

const delegateSubtask = defineTool({
  name: 'delegate_subtask',
  description:
    'Give part of your task to a colleague. Its budget comes out of yours. It answers at once: call wait_for_results when all is handed out.',
  input: z.object({
    agent: z.string().min(1).describe("The colleague's slug or id"),
    title,
    description: text
      .default('')
      .describe(
        'All that they need: they get your attachments, but do not see your task. On a repository they start from your files, and their work is merged into yours.',
      ),
    budget: z
      .object({ usd: budgetUsd.optional(), tokens: budgetTokens.optional() })
      .optional()
      .describe('By default, a third of what you have left'),
    costOwner: z.string().optional().describe('team:<slug>, for a team that has agreed to pay in your place'),
    priority: z.enum(PRIORITIES).optional(),
    blockedBy: z.array(id).max(20).optional().describe('Ids of subtasks that must be done first'),
    subtaskId: z
      .string()
      .max(200)
      .optional()
      .describe('A name of your own. Delegating it again creates nothing.'),
  }),
  async run(run, { agent, budget, costOwner, blockedBy, subtaskId, ...fields }) {
    const assignee = await run.call('agents.get', { agentId: agent.replace(/^@/, '') });
    const team = costOwner ? await findPayingTeam(run, costOwner) : undefined;
    const body = {
      ...fields,
      id: subtaskId ? stableId(run.grant.taskId, subtaskId) : newId(),
      assigneeAgentId: assignee.id,
      budgetUsd: budget?.usd,
      budgetTokens: budget?.tokens,
      costOwnerTeamId: team?.id,
      blockedByTaskIds: blockedBy,
    };
    const task = await run.call('tasks.create', {
      body: { ...body, ...(await shareWithSubtask(run, body)) },
    });
    // A repeated delegation may name a subtask that has ended, and then there is nothing to wait for.
    const ended = run.grant.subtasks.find(
      ({ id, status }) => id === task.id && status === task.status && isFinished(status),
    );
    if (!ended) run.awaited.add(task.id);
    return {
      id: task.id,
      number: task.number,
      agent: assignee.slug,
      status: task.status,
      budgetUsd: task.budgetUsd,
      ...(ended && { output: ended.output, error: ended.error }),
    };
  },
});

const waitForResults = defineTool({
  name: 'wait_for_results',
  description:
    'Wait for your subtasks and requests. If any is open, this run ends at no further cost, and you are started again with the results.',
  essential: true,
  input: z.object({
    summary: text.optional().describe('A checkpoint: what you are waiting for, and what you will do then'),
  }),
  async run(run, { summary }) {
    const { taskId } = run.grant;
    const subtasks = await readAll((page) =>
      run.call('tasks.list', { query: { ...page, parentId: taskId } }),
    );
    const asked = [...run.awaited].filter((each) => !subtasks.some((task) => task.id === each));
    const requests = await Promise.all(asked.map((approvalId) => run.call('approvals.get', { approvalId })));
    if (
      subtasks.some(({ status }) => !isFinished(status)) ||
      requests.some(({ status }) => status === 'pending') ||
      // A subtask's files come into this folder between runs.
      subtasks.some(({ id, work, status }) => work?.into && status === 'done' && run.awaited.has(id))
    ) {
      return suspend(run, summary);
    }
    run.awaited.clear();
    return {
      waiting: false,
      subtasks: subtasks
        .reverse()
        .map(({ id, title, status, output, error }) => ({ id, title, status, output, error })),
      requests: requests.map(({ id, type, payload, decision }) => ({ id, type, payload, decision })),
    };
  },
});

const updateTask = defineTool({
  name: 'update_task',
  description: 'Change your task or one of its subtasks, or cancel a subtask.',
  input: z.object({
    taskId: z.string().optional().describe('A subtask; otherwise your own task'),
    title: title.optional(),
    description: text.optional(),
    priority: z.enum(PRIORITIES).optional(),
    blockedBy: z.array(id).max(20).optional(),
    status: z
      .enum(['cancelled', 'blocked'])
      .optional()
      .describe('blocked stops the work until a person reopens it'),
  }),
  async run(run, { taskId: ref, blockedBy, ...fields }) {
    const taskId = ref ? (await run.call('tasks.get', { taskId: ref })).id : run.grant.taskId;
    const { id, title, status, priority } = await run.call('tasks.update', {
      taskId,
      body: { ...fields, blockedByTaskIds: blockedBy },
    });
    return { id, title, status, priority };
  },
});

export const colleagueTools: Tool[] = [findColleagues, delegateSubtask, waitForResults, updateTask];

/** Ends the run, releasing its slot and reservation. The task resumes when its waits are resolved. */
export async function suspend(run: RunHandle, summary: string | undefined) {
  if (summary) await run.report({ type: 'progress', id: newId(), progress: { summary } });
  run.end({ outcome: 'waiting' }, 'finish');
  return { waiting: true, instruction: 'Stop now. You will be started again with the results.' };
}

async function findPayingTeam(run: RunHandle, costOwner: string) {
  try {
    return await run.call('teams.get', { teamId: costOwner.replace(/^team:/, '') });
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== 'not_found') throw error;
    throw new ApiError(
      'cost_owner_unauthorized',
      `${error.message} Leave out costOwner to pay from your own budget.`,
    );
  }
}

/** The same name under the same parent is the same task, in this run or a later one. */
function stableId(parentId: string, name: string): string {
  const hex = createHash('sha256').update(`${parentId}/${name}`).digest('hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}
