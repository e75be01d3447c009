import { identifier } from '@company-agents/shared/contract/common';
import type { PreparedStep, StepBrief } from '@company-agents/shared/contract/steps';
import type { Definition, StepDefinition } from '@company-agents/shared/contract/workflow-definition';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import { parseCondition } from '@company-agents/shared/workflows/conditions';
import { ancestorsOf } from '@company-agents/shared/workflows/graph';
import { stepRecordId } from '@company-agents/shared/workflows/step-id';
import { render, valueAt } from '@company-agents/shared/workflows/templates';
import { openWebhookBody } from '../../link/delivery-keys.ts';
import type { Keyring } from '../../vault/keyring.ts';
import { branchFor } from '../work/settings.ts';
import { resolveInputs } from './inputs.ts';

/** One step of one run, with all that its templates and condition can read. */
export interface Step {
  brief: StepBrief;
  definition: Definition;
  own: StepDefinition;
  scope: ReturnType<typeof scopeOf>;
}

const unsound = (why: string) => new ApiError('seal_broken', `The step's brief is not sound: ${why}.`);

/** Assembles a decrypted brief, and rejects it unless the earlier steps verifiably passed. */
export async function readStep(keyring: Keyring, companyId: string, brief: StepBrief): Promise<Step> {
  const definition = definitionOf(brief);
  const own = definition.steps[brief.index];
  if (!own) throw unsound('the workflow has no such step');
  const run = {
    id: brief.workflowRunId,
    ownerId: brief.routine?.id ?? '',
    versionId: brief.version?.id ?? null,
  };
  for (const { id, index, attempt } of [brief, ...brief.earlier]) {
    if (id !== stepRecordId(run, index, attempt)) throw unsound('part of it is from another step or run');
  }

  const { workflowRunId, trigger, request } = brief;
  const body = trigger.sealedBody
    ? await openWebhookBody(keyring, { companyId, workflowRunId }, trigger.sealedBody)
    : request?.payload;
  const step = { brief, definition, own, scope: scopeOf(brief, definition, body ?? null) };
  for (const index of ancestorsOf(definition.steps, brief.index)) checkPassed(step, index);
  return step;
}

function definitionOf({ version, routine }: StepBrief): Definition {
  if (version) return version.definition;
  if (!routine) throw unsound('it has neither a workflow nor a routine');
  const step = {
    id: 'task',
    title: routine.title,
    prompt: routine.description,
    needs: [],
    if: null,
    timeoutSec: null,
  };
  return {
    version: 1,
    name: 'routine',
    slug: 'routine',
    inputs: {},
    repository: null,
    steps: [{ ...step, kind: 'agent' }],
  };
}

function scopeOf(brief: StepBrief, { inputs, steps, repository }: Definition, body: unknown) {
  const { workflowRunId: id, trigger, request } = brief;
  const earlier = brief.earlier.map(({ index, status, output, checkpoint, decision }) => {
    const { summary = null, commit = null, changedFiles = [] } = checkpoint ?? {};
    return [
      steps[index]?.id ?? '',
      { status, output, summary, commit, changedFiles, note: decision?.note ?? null },
    ] as const;
  });
  return {
    inputs: brief.routine ? (request?.inputs ?? {}) : resolveInputs(inputs, request?.inputs ?? {}),
    trigger: {
      source: trigger.source,
      event: identifier.safeParse(trigger.event).data ?? null,
      time: trigger.firedAt,
      body,
    },
    steps: Object.fromEntries(earlier),
    run: { id, branch: repository && repository.branchPrefix + id.slice(0, 8) },
  };
}

/** What the control plane claims about a gate is not trusted: only a key holder can seal an approval. */
function checkPassed(step: Step, index: number): void {
  const [earlier, declared] = [
    step.brief.earlier.find((each) => each.index === index),
    step.definition.steps[index],
  ];
  if (!earlier || !declared) throw unsound(`step ${index + 1} is missing from it`);
  if (earlier.status === 'skipped' && !applies(step, declared)) return;
  if (earlier.status !== 'done') throw unsound(`"${declared.id}" has not been done`);
  if (declared.kind === 'gate' && !earlier.decision?.approved)
    throw unsound(`the gate "${declared.id}" has no sealed yes`);
}

function applies({ scope }: Step, { kind, if: source }: StepDefinition): boolean {
  if (source === null) return true;
  const condition = parseCondition(source);
  // Withholding the data that a gate's condition reads must not bypass the gate.
  const withheld = ([root, name = '', field = '']: string[]) =>
    root === 'steps' && scope.steps[name]?.status === 'done' && valueAt(scope.steps[name], [field]) === null;
  return (kind === 'gate' && condition.paths.some(withheld)) || condition.holds(scope);
}

/** What a due step becomes. */
export function prepare(step: Step): PreparedStep {
  const { brief, definition, own, scope } = step;
  const { id, workflowRunId } = brief;
  if (!applies(step, own)) return { verdict: 'skip', id };
  // In JSON a control character takes six bytes, and enough of them would overfill a sealed field.
  const text = render(own.prompt, scope).replace(/[^\P{Cc}\n\t\r]/gu, '\uFFFD');
  if (own.kind === 'gate') {
    return {
      verdict: 'gate',
      id,
      payload: { question: text, workflow: definition.name, step: own.id, workflowRunId },
    };
  }
  const title = truncate(render(own.title, scope).replace(/\s+/g, ' ').trim(), LIMITS.titleChars) || own.id;
  const work = brief.routine?.work?.repository
    ? { ...brief.routine.work, branch: branchFor(id, title) }
    : undefined;
  return { verdict: 'task', id, title, description: text, work };
}
