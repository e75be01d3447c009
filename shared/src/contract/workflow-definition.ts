import { z } from 'zod';
import { budgetUsd } from '../money/amounts.ts';
import { WORKFLOW_LIMITS } from '../workflow-limits.ts';
import { id, name, slug, text } from './common.ts';

export const CONCURRENCY_POLICIES = ['queue', 'skip', 'coalesce'] as const;

export const INPUT_TYPES = ['string', 'number', 'boolean'] as const;
export const inputValue = z.union([text, z.number(), z.boolean()]);

const seconds = z.int().min(1).nullable();
/** Steps go by their place in the file. */
const needs = z.array(z.int().min(0).max(WORKFLOW_LIMITS.steps)).max(WORKFLOW_LIMITS.steps);

export const repository = z.object({
  url: z.string(),
  base: z.string().nullable(),
  branchPrefix: z.string(),
  setup: z.string().optional(),
});

/** All of a workflow that is anyone's words. It is sealed, and only runners read it. */
export const definition = z.object({
  version: z.literal(1),
  name,
  slug,
  inputs: z.record(
    z.string(),
    z.object({ type: z.enum(INPUT_TYPES), description: text, default: inputValue.optional() }),
  ),
  repository: repository.nullable(),
  steps: z.array(
    z.object({
      id: z.string(),
      kind: z.enum(['agent', 'gate']),
      title: text,
      /** A gate's is its question. */
      prompt: text,
      needs,
      if: z.string().nullable(),
      timeoutSec: seconds,
    }),
  ),
});
export type Definition = z.output<typeof definition>;
export type StepDefinition = Definition['steps'][number];

/** The shape of a workflow, which is all that the control plane needs to run it. */
export const plan = z.strictObject({
  steps: z
    .array(
      z.strictObject({
        /** Null for a gate. */
        agentId: id.nullable(),
        needs,
        retries: z.int().min(0).max(20).nullable(),
        timeoutSec: seconds,
        budgetUsd: budgetUsd.nullable(),
      }),
    )
    .min(1)
    .max(WORKFLOW_LIMITS.steps),
  concurrency: z.strictObject({ policy: z.enum(CONCURRENCY_POLICIES), limit: z.int().min(1).max(1000) }),
  budget: z.strictObject({
    perRun: budgetUsd.nullable(),
    daily: budgetUsd.nullable(),
    monthly: budgetUsd.nullable(),
  }),
  timeoutSec: seconds,
  keep: z.boolean(),
  /** Finished steps are pushed, so another machine can take a run over. */
  hasRepository: z.boolean(),
  /** It has a set-up command, which a machine of 0.1.0 would leave out. */
  hasSetup: z.boolean().optional(),
});
export type Plan = z.output<typeof plan>;

export const filePath = z
  .string()
  .max(200)
  .refine(
    (path) => path.split('/').every((part) => /^[^\\:\p{Cc}]+$/u.test(part) && !/^\.\.?$/.test(part)),
    'must be a relative path with / between its parts and no .. in it',
  );

export const inputFiles = z
  .array(z.strictObject({ path: filePath, base64: z.base64() }))
  .max(WORKFLOW_LIMITS.files)
  .refine(
    (files) => files.reduce((sum, file) => sum + file.base64.length * 0.75, 0) <= WORKFLOW_LIMITS.filesBytes,
    `together must be at most ${WORKFLOW_LIMITS.filesBytes} bytes`,
  );
export type InputFiles = z.output<typeof inputFiles>;
