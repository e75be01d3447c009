import { z } from 'zod';
import { branchName, repositoryAddress } from '../repositories.ts';
import { sealed } from '../sealing/mark.ts';
import { LANDINGS } from './choices.ts';
import { id, text } from './common.ts';

/** What a task on a repository is in after its agent's verdict. */
export const LATER_STAGES = ['checking', 'in_review', 'landing'] as const;
export const STAGES = ['working', ...LATER_STAGES, 'done'] as const;

/** Why a machine passes a task on. */
export const DECLINES = [
  'repository_unreachable',
  'repository_not_served',
  'untrusted_work',
  'forge_token',
  'forge_unreachable',
  /** The control plane says this for a machine of 0.1.0, which only knows that a brief did not open. */
  'brief_too_new',
] as const;
export type Decline = (typeof DECLINES)[number];

export const commitId = z.string().regex(/^[0-9a-f]{40}$/, 'must be a full commit id');
const command = z.string().trim().min(1).max(10_000);

/** Git would take each of the refused forms as it stands, and so protect nothing. */
const protectedPath = z
  .string()
  .trim()
  .min(1)
  .max(500)
  .refine(
    (path) => !/^(!|~[\\/]|[A-Za-z]:[\\/]|\.\.([\\/]|$))|\{[^}]*(,|$)/.test(path),
    'must be a path or pattern inside the repository, with no ! and no {a,b}. Give each pattern by itself',
  );

const settings = {
  repository: repositoryAddress,
  /** The default is the branch that the remote's HEAD names. */
  base: branchName,
  /** Runs once in each new workspace, before the agent or the check. */
  setup: command,
  /** Must exit 0 before review and landing. */
  check: command,
  checkTimeoutSec: z.int().min(1).max(86_400),
  /** An agent, or `person`. */
  reviewer: z.string().min(1).max(200),
  /** Git pathspecs. A change to a file that matches one needs a person's review. */
  protectedPaths: z.array(protectedPath).max(100),
  land: z.enum(LANDINGS),
};

type Lifted = { [Key in keyof typeof settings]: z.ZodOptional<z.ZodNullable<(typeof settings)[Key]>> };
const lifted = Object.fromEntries(
  Object.entries(settings).map(([key, schema]) => [key, schema.nullish()]),
) as Lifted;

/** How work on a repository is done. A setting that is left out comes from the project, and null lifts it. */
export const workSettings = z.strictObject(lifted);
export type WorkSettings = z.output<typeof workSettings>;
export type WorkSetting = keyof WorkSettings;

/**
 * The settings in force, sealed as one value, so that the control plane can drop no part of them.
 * A caller gives only settings, and the gateway works out the rest.
 */
export const workSpec = workSettings.extend({
  version: z.literal(1).optional(),
  /** The settings that were given for this record itself. */
  own: workSettings.optional(),
  /** In a request only: the record's own settings to drop, so that its project's apply again. */
  inherit: z.array(workSettings.keyof()).max(100).optional(),
  /** Set when the repository is a checkout: the machine that has it. */
  machineId: id.optional(),
  /** The checkout that was named as the repository, and the upstream that it stands for when work is to land. */
  checkout: z
    .object({
      path: z.string(),
      machineId: id,
      upstream: z.object({ repository: z.string(), base: z.string().nullable() }).nullable(),
    })
    .optional(),
  branch: branchName.nullish(),
  /** For a subtask: the branch that it starts from, and that its work is merged into. */
  into: branchName.optional(),
  /** For a review or a reply: it sees `branch`, and its own edits are thrown away. */
  readOnly: z.boolean().optional(),
  review: z.object({ taskId: id, base: z.string(), commit: commitId, round: z.int() }).optional(),
  /** In an answer only: the newest commit of its finished work. */
  commit: commitId.nullish(),
  /** In an answer only: the commit with which it was merged. */
  landedAs: commitId.nullish(),
});
export type WorkSpec = z.output<typeof workSpec>;

export const taskWork = sealed(workSpec, 'task.work');
export const projectWork = sealed(workSpec, 'project.work');
export const routineWork = sealed(workSpec, 'routine.work');

/** The little that the control plane needs to know of work on a repository. The gateway fills it in. */
export const workPlan = z.strictObject({
  machineId: id.nullable().default(null),
  /** A keyed digest of the repository. Merges with the same one go through one queue. */
  queue: z.string().max(64).nullable().default(null),
  reviewerAgentId: id.nullable().default(null),
  /** Its work is merged into its parent's, which is not done before it has ended. */
  joinsParent: z.boolean().default(false),
});
export type WorkPlan = z.output<typeof workPlan>;

export const pullRequest = z.object({
  url: z.string(),
  number: z.int(),
  state: z.enum(['open', 'merged', 'closed']),
});

/** The issue that a task was made from. `repository` is a canonical address. */
export const taskIssue = sealed(
  z.object({ url: z.string(), repository: z.string(), number: z.int() }),
  'task.issue',
);

/** How far a task's work has come. Only machines write it, and each stage is bound to its `commit`. */
export const workState = z.object({
  version: z.literal(1),
  /** The canonical address of the repository that all of this is about. */
  repository: z.string(),
  base: z.string(),
  /** Where the work leaves the base. */
  baseCommit: commitId,
  /** Null while the task has changed nothing. */
  branch: z.string().nullable(),
  commit: commitId.nullable(),
  /** The run that put all of its files in `commit`. Snapshots up to this fencing token are out of date. */
  fencingToken: z.int(),
  /** Its agent has given its verdict on `commit`. */
  finished: z.boolean().default(false),
  summary: text.nullable().default(null),
  authorIds: z.array(id).default([]),
  /** The command that passed on `commit`. */
  checkedBy: z.string().nullable().default(null),
  /** The review that was asked for on `commit`. */
  review: z.object({ taskId: id.nullable(), approvalId: id.nullable() }).nullable().default(null),
  reviewRounds: z.int().default(0),
  /** For a review's own task. */
  verdict: z.object({ approved: z.boolean(), commit: commitId, reviewerId: id }).nullable().default(null),
  /** It could not land on the base as that is now, so the author's next run takes the base in. */
  behindBase: z.boolean().default(false),
  /** The commit of the base that it landed as. */
  landedAs: commitId.nullable().default(null),
  pullRequest: pullRequest.nullable().default(null),
});
export type WorkState = z.output<typeof workState>;
export const taskWorkState = sealed(workState, 'task.workState');
