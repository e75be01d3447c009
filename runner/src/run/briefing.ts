import { formatUsd } from '@company-agents/shared/money/dollars';
import type { CommentInbox } from './comment-inbox.ts';
import type { RunHandle } from './handle.ts';
import type { RunSetup } from './setup.ts';
import type { ToolRegistry } from './tool-registry.ts';

interface Briefed extends Pick<RunHandle, 'grant' | 'workspace' | 'budget'> {
  setup: RunSetup;
  inbox: CommentInbox;
  tools: ToolRegistry;
}

/** The task as `read_task` and `task.json` give it. */
export function describeTask({ grant, inbox, setup }: Briefed) {
  return {
    id: grant.taskId,
    title: grant.title,
    description: grant.description,
    comments: inbox.all,
    /** The last progress report of an earlier run, to carry on from. */
    checkpoint: grant.checkpoint?.progress ?? null,
    lastError: grant.lastError,
    lastOutput: grant.lastOutput,
    subtasks: grant.subtasks,
    requests: grant.requests,
    ...setup.facts,
  };
}

/** Writes the files that an agent finds in its workspace, and returns its two prompts. */
export function brief(run: Briefed): { instructions: string; prompt: string } {
  const { workspace, grant } = run;
  const instructions = instructionsFor(run);
  workspace.writeContext('task.json', describeTask(run));
  workspace.writeContext('budget.json', run.budget.view());
  workspace.writeContext('agent/AGENTS.md', instructions);
  workspace.writeContext('agent/TOOLS.md', toolsPage(run));
  workspace.writeContext(
    'agent/MEMORY.md',
    `# Memory\n\n${run.setup.memory || 'Nothing is remembered yet.'}\n`,
  );
  workspace.writeScratch('checkpoint.json', grant.checkpoint?.progress ?? {});
  return { instructions, prompt: promptFor(run) };
}

function instructionsFor({ grant, setup, workspace }: Briefed): string {
  const { agent, company, loopBudget } = grant;
  const conduct = [
    'Your working folder is a git repository. What you leave in it is saved when you finish.',
    `\`${workspace.contextFolder}/\` holds your task, budget, tools and memory.`,
    `Call \`report_progress\` after each step. ${loopBudget.toolCalls} tool calls with neither a report nor a changed file count as a loop, and stop you.`,
    'Your budget is a ceiling: you are killed when it is spent. Check it with `get_budget` before anything costly.',
    'End with `mark_complete` and your result, or with `mark_failed` and the reason.',
  ];
  return sections(
    `# ${agent.name}\n\nYou are ${agent.name}, ${agent.title || agent.role} at ${company.name}.`,
    agent.instructions,
    company.goals.length > 0 && `## Company goals\n\n${bullets(company.goals)}`,
    `## How work is done here\n\n${bullets(conduct)}`,
    ...setup.instructions,
  );
}

function promptFor(run: Briefed): string {
  const { title, description, comments, checkpoint, lastError, lastOutput, subtasks, requests } =
    describeTask(run);
  return sections(
    `# ${title}`,
    description,
    comments.length > 0 &&
      `## Comments\n\n${bullets(comments.map(({ author, body }) => `(${author.type}) ${body}`))}`,
    checkpoint && `## Checkpoint of an earlier run\n\n${JSON.stringify(checkpoint, null, 2)}`,
    lastOutput !== null && `## Your result last time\n\n${JSON.stringify(lastOutput, null, 2)}`,
    subtasks.length > 0 && `## The subtasks that you delegated\n\n${JSON.stringify(subtasks, null, 2)}`,
    requests.length > 0 &&
      `## What you asked people, and their decisions\n\n${JSON.stringify(requests, null, 2)}`,
    lastError && `## How the last run ended\n\n${lastError}`,
    ...run.setup.prompt,
    `Your budget for this run is ${formatUsd(run.budget.view().usd)}.`,
  );
}

function toolsPage({ tools }: Briefed): string {
  return sections(
    '# Tools',
    bullets(tools.list().map(({ name, description }) => `\`${name}\`: ${description}`)),
  );
}

const bullets = (items: string[]): string => items.map((item) => `- ${item}`).join('\n');
const sections = (...parts: (string | false | null)[]): string => `${parts.filter(Boolean).join('\n\n')}\n`;
