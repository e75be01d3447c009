import { z } from 'zod';
import { name, slug, text, title } from '../contract/common.ts';
import { scheduleSettings, webhookSettings } from '../contract/triggers.ts';
import { CONCURRENCY_POLICIES, filePath, INPUT_TYPES, inputValue } from '../contract/workflow-definition.ts';
import { budgetUsd } from '../money/amounts.ts';
import { repositoryAddress, workflowBranchName } from '../repositories.ts';
import { kindOf, ofKind } from '../value-kinds.ts';
import { WORKFLOW_LIMITS } from '../workflow-limits.ts';

const word = z
  .string()
  .regex(/^[\p{L}_][\p{L}\p{N}_-]{0,63}$/u, 'must be letters, digits, _ and -, starting with a letter');
const duration = ofKind('seconds', z.int())
  .min(1)
  .max(9999 * 86_400);
const policy = z.enum(CONCURRENCY_POLICIES);

const triggerIdentity = {
  id: word.optional().describe('Keeps its address and secret when triggers are reordered'),
  enabled: z.boolean().optional(),
};

const step = z.strictObject({
  id: word,
  agent: z.string().min(1).optional().describe('The slug of the agent that does it'),
  prompt: text.min(1).optional().describe("The task's description. A template."),
  gate: text.min(1).optional().describe('A question for a person, in place of an agent. A template.'),
  title: title.optional().describe("The task's title. A template."),
  needs: z
    .union([word, z.array(word).max(WORKFLOW_LIMITS.steps)], 'must be a step id or a list of them')
    .optional()
    .describe('The steps it waits for. Left out, the one before it.'),
  if: z
    .string()
    .min(1)
    .max(WORKFLOW_LIMITS.conditionChars)
    .optional()
    .describe('It is skipped unless this holds'),
  retries: z.int().min(0).max(20).optional().describe('Further attempts after a failure, crash or timeout'),
  timeout: duration.optional(),
  budget: budgetUsd.optional().describe('Dollars for this step'),
});

/** A workflow file as people write it. `docs/workflow.schema.json` is made from it. */
export const workflowFile = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1, 'must be 1; a higher one needs a newer company-agents').optional(),
  name,
  slug: slug.optional().describe('What commands call it. Left out, it is made from the name.'),
  description: text.default(''),
  triggers: z
    .array(
      z.discriminatedUnion('kind', [
        scheduleSettings.extend(triggerIdentity),
        webhookSettings.extend(triggerIdentity),
        z.strictObject({ kind: z.enum(['manual', 'api']) }),
      ]),
    )
    .max(WORKFLOW_LIMITS.triggers)
    .default([]),
  inputs: z
    .record(
      word,
      z.strictObject({
        type: z.enum(INPUT_TYPES).optional(),
        description: text.default(''),
        default: inputValue.optional().describe('Without one, every run must give a value'),
      }),
    )
    .refine(
      (inputs) => Object.keys(inputs).length <= WORKFLOW_LIMITS.inputs,
      `can be at most ${WORKFLOW_LIMITS.inputs}`,
    )
    .default({}),
  files: z
    .array(filePath)
    .max(WORKFLOW_LIMITS.files)
    .default([])
    .describe('Files beside this one that every step gets'),
  repository: z
    .union(
      [
        repositoryAddress,
        z.strictObject({
          url: repositoryAddress,
          base: workflowBranchName.optional(),
          branchPrefix: workflowBranchName.optional(),
          setup: z
            .string()
            .trim()
            .min(1)
            .max(10_000)
            .optional()
            .describe('A command that is run once in each new workspace'),
        }),
      ],
      'must be a git URL, or have url, base, branchPrefix and setup',
    )
    .optional(),
  budget: z
    .union(
      [budgetUsd, z.strictObject({ perRun: budgetUsd, daily: budgetUsd, monthly: budgetUsd }).partial()],
      'must be dollars for each run, or have perRun, daily and monthly',
    )
    .optional(),
  concurrency: z
    .union(
      [
        policy,
        z.strictObject({ policy: policy.default('queue'), limit: z.int().min(1).max(1000).default(1) }),
      ],
      'must be queue, skip or coalesce, or have policy and limit',
    )
    .optional(),
  timeout: duration.optional().describe('For a whole run, waiting included'),
  keep: z.boolean().default(false).describe('Keep the workspace after success'),
  steps: z.array(step).min(1, 'needs at least one step').max(WORKFLOW_LIMITS.steps),
});
export type WorkflowFile = z.output<typeof workflowFile>;
export type FileStep = WorkflowFile['steps'][number];

/** For editors, so it also allows the text that `readBySchema` reads as an amount or a length of time. */
export function workflowJsonSchema(): object {
  const schema = z.toJSONSchema(workflowFile, {
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      const kind = kindOf(zodSchema as unknown as z.ZodType);
      if (kind === 'usd' || kind === 'seconds')
        Object.assign(jsonSchema, { type: [jsonSchema.type, 'string'] });
      if (jsonSchema.format === 'date-time')
        Object.assign(jsonSchema, { format: undefined, pattern: undefined });
    },
  });
  return JSON.parse(JSON.stringify({ title: 'Company Agents workflow', ...schema }));
}
