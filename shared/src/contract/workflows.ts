import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { WORKFLOW_LIMITS } from '../workflow-limits.ts';
import { clientId, id, name, ok, page, slug, text, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';
import { newTriggers, trigger, webhookAddress } from './triggers.ts';
import { definition, inputFiles, plan } from './workflow-definition.ts';

export const workflowName = sealed(name, 'workflow.name');
const labels = {
  name: workflowName,
  slug: sealed(slug, 'workflow.slug'),
  description: sealed(text, 'workflow.description'),
};

const source = z.string().max(WORKFLOW_LIMITS.sourceBytes);
export const versionDefinition = sealed(definition, 'version.definition');
export const versionFiles = sealed(inputFiles, 'version.files');
export const stepId = sealed(z.string(), 'version.stepId');

/** What one `workflow apply` fixes. A run keeps the version that it started with. */
const version = {
  versionId: id,
  /** The YAML, as it was written. */
  source: sealed(source, 'version.source'),
  definition: versionDefinition,
  files: versionFiles,
  stepIds: z.array(stepId).max(WORKFLOW_LIMITS.steps),
  plan,
};

export const workflow = z.object({
  id,
  ...labels,
  version: z.int(),
  stepCount: z.int(),
  triggers: z.array(trigger),
  createdAt: time,
  updatedAt: time,
});

export const workflowDetail = workflow.extend(version);
export type WorkflowDetail = z.output<typeof workflowDetail>;

/** A workflow file, compiled: see `compileWorkflow`. */
export const newWorkflow = z.strictObject({ id: clientId, ...labels, ...version, triggers: newTriggers });
export type NewWorkflow = z.output<typeof newWorkflow>;

const applied = workflow.extend({ webhooks: z.array(webhookAddress) });

export const ONE_WORKFLOW = `${COMPANY}/workflows/:workflowId`;

export const workflowRoutes = defineRoutes({
  'workflows.apply': {
    ...onGateway.post(`${COMPANY}/workflows/apply`, 'operator'),
    summary: 'Check a workflow file, and create the workflow of its slug or give it a new version',
    body: z.strictObject({
      source,
      /** What mistakes are reported under. */
      fileName: z.string().max(1000).default('workflow.yaml'),
      files: inputFiles.default([]),
    }),
    response: applied,
  },
  'workflows.save': {
    ...onCompany.post(`${COMPANY}/workflows`, 'operator'),
    summary: 'Store a compiled workflow, new or not. `apply` calls this.',
    direct: true,
    body: newWorkflow,
    response: applied,
  },
  'workflows.list': {
    ...onCompany.get(`${COMPANY}/workflows`, 'viewer'),
    summary: 'List workflows, oldest first',
    query: page,
    response: z.array(workflow),
  },
  'workflows.get': {
    ...onCompany.get(ONE_WORKFLOW, 'viewer'),
    summary: 'Read a workflow with its source, at its newest version or the one named',
    query: z.strictObject({ version: z.coerce.number().int().min(1).optional() }),
    response: workflowDetail,
  },
  'workflows.delete': {
    ...onCompany.delete(ONE_WORKFLOW, 'operator'),
    summary: 'Remove a workflow and its triggers, and cancel its runs. Past runs stay readable.',
    response: ok,
  },
});
