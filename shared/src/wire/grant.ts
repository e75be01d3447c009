import { z } from 'zod';
import { agentFields } from '../contract/agents.ts';
import { approval } from '../contract/approvals.ts';
import { attachmentIds } from '../contract/attachments.ts';
import { commentBody } from '../contract/comments.ts';
import { author, id, name, time } from '../contract/common.ts';
import { companyGoals, loopBudget } from '../contract/companies.ts';
import { sealedProgress } from '../contract/runs.ts';
import { grantedSkill } from '../contract/skills.ts';
import { stepBrief } from '../contract/steps.ts';
import { task, taskDescription, taskError, taskOutput, taskTitle } from '../contract/tasks.ts';
import { LATER_STAGES, taskWork, taskWorkState } from '../contract/work.ts';

/** What a run may spend. `elsewhere` was booked to it by others than its runner, and counts too. */
export const envelope = z.object({
  micros: z.int(),
  tokens: z.int().nullable(),
  elsewhere: z.object({ micros: z.int(), tokens: z.int() }),
});
export type Envelope = z.output<typeof envelope>;

export const briefComment = z.object({
  id,
  author,
  body: commentBody,
  attachmentIds: attachmentIds.optional(),
  createdAt: time,
});

/**
 * A lease and the brief that goes with it. The task's fields sit beside `taskId`, so that the one
 * id the runner reports under is the id that everything it was told is bound to.
 */
export const grant = z.object({
  runId: id,
  taskId: id,
  fencingToken: z.int(),
  leaseTtlMs: z.int().min(1000),
  envelope,
  /** The task's whole budget, of which earlier runs may have spent some. */
  taskBudget: envelope.pick({ micros: true, tokens: true }).optional(),
  loopBudget,
  /** Names the workspace folder: the run's own id, or that of the run it resumes. */
  workspaceId: id,
  keep: z.boolean(),
  /** Whether there are notes for the runner to fetch. */
  hasMemory: z.boolean(),
  /** Likewise, files. */
  hasAttachments: z.boolean().default(false),

  title: taskTitle,
  description: taskDescription,
  createdBy: author,
  contributorIds: z.array(id).default([]),
  projectId: id.nullable(),
  comments: z.array(briefComment),
  checkpoint: z.object({ id, progress: sealedProgress }).nullable(),
  lastError: taskError.nullable(),
  /** For work that was reopened: its result last time, and the run whose saved work to start from. */
  lastOutput: taskOutput.nullable(),
  /** The task's earlier runs on this machine, newest first. */
  earlierRunIds: z.array(id).max(100).default([]),

  threadId: id.nullable(),
  subtasks: z.array(task.pick({ id: true, title: true, status: true, output: true, error: true })),
  requests: z.array(approval.pick({ id: true, type: true, payload: true, decision: true })),

  work: taskWork.nullish(),
  workState: taskWorkState.nullish(),
  /** Set when the run checks or lands the work, and starts no agent. */
  stage: z.enum(LATER_STAGES).nullable().default(null),
  /** For landing: the sealed verdicts of the review. */
  reviewTask: z.object({ id, workState: taskWorkState.nullable() }).optional(),
  reviewApproval: approval.pick({ id: true, decision: true }).optional(),
  /** For a step of a workflow or a routine's task. */
  step: stepBrief.optional(),

  skills: z.array(grantedSkill),
  /** Null if the agent has no documents beside its instructions. */
  documentsRevision: z.string().nullable(),

  company: z.object({ id, name, goals: companyGoals }),
  agent: z.object({ id, ...agentFields }).pick({
    id: true,
    name: true,
    slug: true,
    role: true,
    title: true,
    instructions: true,
    adapterType: true,
    adapterConfig: true,
    model: true,
    policy: true,
    permissions: true,
  }),
});
export type Grant = z.output<typeof grant>;
