import { createHash } from 'node:crypto';
import { newId } from '../contract/common.ts';
import type { NewTrigger } from '../contract/triggers.ts';
import type { Definition, InputFiles, Plan } from '../contract/workflow-definition.ts';
import type { NewWorkflow } from '../contract/workflows.ts';
import { recordsNamed } from '../input/names.ts';
import type { Problem } from '../input/read.ts';
import { slugify } from '../text.ts';
import { WORKFLOW_LIMITS } from '../workflow-limits.ts';
import { checkWorkflow, graphOf, oneOf } from './checks.ts';
import { readWorkflowFile } from './file.ts';
import type { WorkflowFile } from './file-schema.ts';

export interface Surroundings {
  /** What mistakes are reported under. */
  fileName: string;
  /** The agents that steps may name. */
  agents: { id: string; slug: string; name?: string }[];
  /** The company's time zone, for a date in a trigger that names none. */
  zone?: string;
  /** Is told of what is applied, but may not be what was meant. */
  warn?(message: string): void;
  /** The content of the files that it lists. */
  files?: InputFiles;
  /** If one of these has its slug, the result is a new version of that one. */
  workflows?: { id: string; slug: string }[];
}

/** Turns a workflow file into what the control plane stores, or lists every mistake with its line. */
export function compileWorkflow(
  source: string,
  { fileName, agents, files = [], workflows = [], zone, warn }: Surroundings,
): NewWorkflow {
  const { file, refuse, warnings } = readWorkflowFile(source, fileName, zone);
  for (const warning of warnings) warn?.(warning);
  const slug = file.slug ?? slugify(file.name);
  const matches = file.steps.map(({ agent }) => (agent ? recordsNamed(agents, agent) : []));
  const agentIds = matches.map(([first, second]) => (first && !second ? first.id : null));

  const problems: Problem[] = checkWorkflow(file);
  if (!slug) problems.push({ path: ['name'], message: 'The name has no letters or digits. Add a slug.' });
  for (const [index, { agent }] of file.steps.entries()) {
    if (!agent || agentIds[index]) continue;
    const [slugs, twins] = [agents, matches[index] ?? []].map((some) => some.map((each) => each.slug)) as [
      string[],
      string[],
    ];
    const message = twins.length
      ? `"${agent}" names more than one agent. Use one of: ${oneOf(twins)}`
      : `There is no agent "${agent}". Hire it, or use one of: ${oneOf(slugs)}`;
    problems.push({ path: ['steps', index, 'agent'], message });
  }
  for (const [index, path] of file.files.entries()) {
    if (files.some((given) => given.path === path)) continue;
    problems.push({
      path: ['files', index],
      message: `There is no file ${path}. Its path starts from this file's folder.`,
    });
  }
  if (problems.length) throw refuse(problems);

  const id = workflows.find((each) => each.slug === slug)?.id ?? newId();
  return {
    id,
    name: file.name,
    slug,
    description: file.description,
    versionId: newId(),
    source,
    definition: definitionOf(file, slug),
    files: files.filter(({ path }) => file.files.includes(path)),
    stepIds: file.steps.map((step) => step.id),
    plan: planOf(file, agentIds),
    triggers: triggersOf(file, id),
  };
}

function definitionOf(file: WorkflowFile, slug: string): Definition {
  const graph = graphOf(file);
  const target = typeof file.repository === 'string' ? { url: file.repository } : file.repository;
  const inputs = Object.entries(file.inputs).map(([name, input]) => [
    name,
    { ...input, type: input.type ?? typeof (input.default ?? '') },
  ]);
  return {
    version: 1,
    name: file.name,
    slug,
    inputs: Object.fromEntries(inputs),
    repository: target
      ? {
          url: target.url,
          base: target.base ?? null,
          branchPrefix: target.branchPrefix ?? `company-agents/${slug}-`,
          ...(target.setup && { setup: target.setup }),
        }
      : null,
    steps: file.steps.map((step, index) => ({
      id: step.id,
      kind: step.gate === undefined ? 'agent' : 'gate',
      title: step.title ?? `${file.name.replaceAll('{{', '\\{{')}: ${step.id}`,
      prompt: step.gate ?? step.prompt ?? '',
      needs: graph[index]?.needs ?? [],
      if: step.if ?? null,
      timeoutSec: step.timeout ?? null,
    })),
  };
}

function planOf(file: WorkflowFile, agentIds: (string | null)[]): Plan {
  const graph = graphOf(file);
  const { concurrency = { policy: 'queue', limit: WORKFLOW_LIMITS.activeRuns }, budget } = file;
  return {
    steps: file.steps.map((step, index) => ({
      agentId: agentIds[index] ?? null,
      needs: graph[index]?.needs ?? [],
      retries: step.retries ?? null,
      timeoutSec: step.timeout ?? null,
      budgetUsd: step.budget ?? null,
    })),
    concurrency: typeof concurrency === 'string' ? { policy: concurrency, limit: 1 } : concurrency,
    budget: {
      perRun: null,
      daily: null,
      monthly: null,
      ...(typeof budget === 'number' ? { perRun: budget } : budget),
    },
    timeoutSec: file.timeout ?? null,
    keep: file.keep,
    hasRepository: file.repository !== undefined,
    ...(typeof file.repository === 'object' && file.repository.setup && { hasSetup: true }),
  };
}

function triggersOf({ triggers }: WorkflowFile, workflowId: string): NewTrigger[] {
  return triggers.flatMap((trigger) => {
    // Any workflow can be run by hand or through the API, so those two need no record.
    if (trigger.kind !== 'schedule' && trigger.kind !== 'webhook') return [];
    const { id, ...settings } = trigger;
    return {
      ...settings,
      key: id && createHash('sha256').update(`${workflowId} ${id}`).digest('hex').slice(0, 32),
    };
  });
}
