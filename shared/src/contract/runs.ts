import { z } from 'zod';
import { usage } from '../money/amounts.ts';
import { sealed } from '../sealing/mark.ts';
import { RUN_STATUSES } from './choices.ts';
import { id, jsonObject, page, text, time } from './common.ts';
import { metering, meteringReason } from './metering.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';
import { ONE_TASK, taskError } from './tasks.ts';
import { LATER_STAGES } from './work.ts';

export type RunStatus = (typeof RUN_STATUSES)[number];

/** Every way a run can end, and the status that each gives it. */
export const STATUS_BY_OUTCOME = {
  completed: 'succeeded',
  /** The agent said that it could not do the task. */
  failed: 'failed',
  crash: 'failed',
  timeout: 'failed',
  /** The model provider refused the credentials. */
  auth: 'failed',
  /** It could not start: a missing binary, an unset variable. */
  setup: 'failed',
  /** Its workspace could not be cloned, set up, merged into or pushed. */
  workspace: 'failed',
  /** The work goes back to its agent, with a comment that says why. */
  rework: 'failed',
  /** Its brief did not open under the company key, so nothing was started. */
  refused: 'failed',
  /** A person, or the control plane for one, stopped it. */
  kill: 'cancelled',
  lease_expired: 'interrupted',
  /** Its machine was shutting down, or handed the grant back. */
  released: 'interrupted',
  /** The model provider's rate limit or quota stopped it. */
  rate_limited: 'interrupted',
  /** It waits for subtasks or for a person, holding no slot and no money. */
  waiting: 'suspended',
  budget: 'suspended',
  loop: 'suspended',
} as const satisfies Record<string, RunStatus>;

export type Outcome = keyof typeof STATUS_BY_OUTCOME;
export const outcome = z.enum(Object.keys(STATUS_BY_OUTCOME) as [Outcome, ...Outcome[]]);

export const run = z.object({
  id,
  taskId: id,
  agentId: id,
  runnerId: id,
  status: z.enum(RUN_STATUSES),
  outcome: outcome.nullable(),
  error: taskError.nullable(),
  fencingToken: z.int(),
  /** Set for a run that checks or lands the work, and starts no agent. */
  stage: z.enum(LATER_STAGES).nullable(),
  /** The envelope reserved for it. */
  budgetUsd: z.number(),
  costUsd: z.number(),
  usage,
  /** Whether the meter counted its cost, or its runtime reported it. */
  metering: metering.default('reported'),
  meteringReason: meteringReason.default('adapter'),
  startedAt: time,
  endedAt: time.nullable(),
});
export type Run = z.output<typeof run>;

/** A checkpoint: what the next attempt, or a reviewer, needs to know. */
export const progress = z.object({
  summary: text,
  beliefs: z.array(z.unknown()).max(200).optional(),
  attempted: z.array(z.unknown()).max(200).optional(),
  /** The runtime compacted its context at this point. */
  compacted: z.boolean().optional(),
});

export const sealedProgress = sealed(progress, 'report.progress', 'taskId');
/** Explains cost, in the agent's words. It never adds to the ledger. */
export const sealedCostNote = sealed(jsonObject, 'report.costNote', 'taskId');

export const report = z.object({
  id,
  taskId: id,
  runId: id,
  progress: sealedProgress.nullable(),
  costNote: sealedCostNote.nullable(),
  createdAt: time,
});

export const logLine = z.object({
  at: time,
  /** `agent` and `tool` are the readable transcript; `stdout` is the raw stream it came from. */
  stream: z.enum(['system', 'agent', 'tool', 'stdout', 'stderr']),
  text: z.string(),
});
export type LogLine = z.output<typeof logLine>;

export const ONE_RUN = `${COMPANY}/runs/:runId`;

export const runRoutes = defineRoutes({
  'runs.list': {
    ...onCompany.get(`${COMPANY}/runs`, 'viewer'),
    summary: 'List runs, newest first',
    query: page.extend({
      taskId: id.optional(),
      agentId: id.optional(),
      status: z.enum(RUN_STATUSES).optional(),
    }),
    response: z.array(run),
  },
  'runs.get': {
    ...onCompany.get(ONE_RUN, 'viewer'),
    summary: 'Read a run, by id or the start of its id',
    response: run,
  },
  'runs.reports': {
    ...onCompany.get(`${ONE_RUN}/reports`, 'viewer'),
    summary: "A run's progress reports and cost notes, oldest first",
    query: page,
    response: z.array(report),
  },
  'tasks.reports': {
    ...onCompany.get(`${ONE_TASK}/reports`, 'viewer'),
    summary: "The progress reports and cost notes of all of a task's runs, oldest first",
    query: page,
    response: z.array(report),
  },
  'runs.log': {
    ...onGateway.get(`${ONE_RUN}/log`, 'viewer'),
    summary: "A run's log as JSON lines, from the machine that ran it. `follow` streams until the run ends.",
    query: z.strictObject({ follow: z.stringbool().default(false) }),
    response: logLine,
    produces: 'application/x-ndjson',
  },
  'runs.files': {
    ...onGateway.get(`${ONE_RUN}/files`, 'viewer'),
    summary: "The files in a run's saved work. `leftOut` names its links.",
    response: z.object({
      files: z.array(z.object({ path: z.string(), executable: z.boolean(), base64: z.base64() })),
      leftOut: z.array(z.string()),
    }),
  },
  'runs.patch': {
    ...onGateway.get(`${ONE_RUN}/patch`, 'viewer'),
    summary: "A run's saved work: its commits for `git am`, or one diff for `git apply`",
    query: z.strictObject({ format: z.enum(['patch', 'diff']).default('patch') }),
    response: z.string(),
    produces: 'text/plain',
  },
});
