import { newId, text } from '@company-agents/shared/contract/common';
import { progress } from '@company-agents/shared/contract/runs';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { namesMentionedIn, withMentions } from '@company-agents/shared/mentions';
import { costUsd, tokenCount } from '@company-agents/shared/money/amounts';
import type { RunReport } from '@company-agents/shared/wire/events';
import { z } from 'zod';
import { isLinkTrouble } from '../../base/errors.ts';
import type { RunHandle } from '../../run/handle.ts';
import { defineTool, type Tool } from '../../run/tool.ts';
import { postComment } from '../comments/mentions.ts';

const RECORDED = { recorded: true };

const readTask = defineTool({
  name: 'read_task',
  description: 'Read your task, its comments, and the checkpoint that an earlier run left.',
  essential: true,
  input: z.object({}),
  run: (run) => run.readTask(),
});

const reportProgress = defineTool({
  name: 'report_progress',
  description:
    'Say what is done, what you believe and what you have tried. If this run is lost, the next starts from here.',
  essential: true,
  input: progress,
  async run(run, report) {
    run.log.write('agent', `Progress: ${report.summary}`);
    await run.checkpoint(report);
    return { ...RECORDED, budget: run.budget.view() };
  },
});

const comment = defineTool({
  name: 'post_comment',
  description: 'Comment on your task. An @slug wakes that agent, which costs money. @board tells the people.',
  input: z.object({ text: text.min(1), mentions: z.array(z.string().max(200)).max(20).default([]) }),
  async run(run, { text, mentions }) {
    const body = withMentions(text, mentions);
    const id = newId();
    run.log.write('agent', `Comment: ${body}`);
    const { taskId, threadId } = run.grant;
    if (!threadId && !namesMentionedIn(body).length) {
      await run.report({ type: 'comment', id, body });
      return { ...RECORDED, id };
    }
    try {
      const warnings: string[] = [];
      await postComment(run.call, threadId ?? taskId, { id, body }, (message) => warnings.push(message));
      return { ...RECORDED, id, ...(warnings.length > 0 && { warning: warnings.join(' ') }) };
    } catch (error) {
      if (!isLinkTrouble(error)) throw error;
      // Waking an agent takes the control plane. The outbox can only call people, who then see what was meant.
      await run.report({ type: 'comment', id, body, forPeople: true });
      const warning =
        'The control plane is out of reach. Your comment will be put on your own task and shown to people, but it wakes no agent.';
      return { ...RECORDED, id, warning };
    }
  },
});

const getBudget = defineTool({
  name: 'get_budget',
  description: 'Read your budget envelope and what remains of it.',
  essential: true,
  input: z.object({}),
  run: (run) => run.budget.view(),
});

const reportCost = defineTool({
  name: 'report_cost',
  description:
    'Explain to a reviewer why a step cost what it did. Cost is metered for you; this adds nothing to it.',
  input: z.object({
    step: text.optional(),
    tokens: tokenCount.optional(),
    usd: costUsd.optional(),
    notes: text.optional(),
  }),
  async run(run, costNote) {
    await run.report({ type: 'cost_note', id: newId(), costNote });
    return RECORDED;
  },
});

const markComplete = defineTool({
  name: 'mark_complete',
  description: 'Finish your task. Call it last, with the result.',
  essential: true,
  input: z.object({
    output: z.unknown().optional().describe('The result: text, or any JSON'),
    summary: text
      .optional()
      .describe('What you did, in a few lines. It is the result if there is no output.'),
    cost: z
      .looseObject({ totalUsd: costUsd.optional(), notes: text.optional() })
      .optional()
      .describe('A line or two that explains the cost. It adds nothing to it.'),
  }),
  run(run, { output, summary, cost }) {
    const result = output ?? summary;
    for (const [name, value] of Object.entries({ output: result, cost }))
      checkSize(name, run.secrets.value(value));
    if (summary && output !== undefined) note(run, { type: 'progress', id: newId(), progress: { summary } });
    if (cost) note(run, { type: 'cost_note', id: newId(), costNote: cost });
    run.end({ outcome: 'completed', output: result }, 'finish');
    return RECORDED;
  },
});

const markFailed = defineTool({
  name: 'mark_failed',
  description: 'Give up on your task, and say why. It will not be tried again unless a person asks.',
  essential: true,
  input: z.object({ reason: text.default('No reason was given'), details: z.unknown().optional() }),
  run(run, { reason, details }) {
    const more = typeof details === 'string' ? details : JSON.stringify(details ?? undefined);
    run.end({ outcome: 'failed', error: more ? `${reason}: ${more}` : reason }, 'finish');
    return RECORDED;
  },
});

/** The tools of every run: reading the task, reporting on it and ending it. */
export const workTools: Tool[] = [
  readTask,
  reportProgress,
  comment,
  getBudget,
  reportCost,
  markComplete,
  markFailed,
];

function note(run: RunHandle, report: RunReport): void {
  run.report(report).catch((error: Error) => run.warn(error.message));
}

function checkSize(name: string, value: unknown): void {
  const bytes = Buffer.byteLength(JSON.stringify(value) ?? '');
  if (bytes <= LIMITS.sealedFieldBytes) return;
  const advice = 'Leave large results as files in the workspace.';
  throw new ApiError(
    'too_large',
    `The ${name} is ${bytes} bytes; the limit is ${LIMITS.sealedFieldBytes}. ${advice}`,
  );
}
