import type { RawInput } from '@company-agents/shared/api/request';
import type { Call, Result, RouteName } from '@company-agents/shared/api/routes';
import { id } from '@company-agents/shared/contract/common';
import { readAll } from '@company-agents/shared/contract/paging';
import type { NewTrigger } from '@company-agents/shared/contract/triggers';
import type { NewWorkflow, WorkflowDetail } from '@company-agents/shared/contract/workflows';
import { ApiError } from '@company-agents/shared/errors';
import { slugify } from '@company-agents/shared/text';
import { acquireLock } from '../../base/mutex.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import type { Machine } from '../../daemon/machine.ts';
import { resolveInputs } from '../../equipment/steps/inputs.ts';
import { openWebhookBody, publishDeliveryKey } from '../../link/delivery-keys.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';
import { workForRoutine } from './routine-settings.ts';
import { trustWritten } from './work-settings.ts';

const SLUG_CHARS = 100;

const allWorkflows = (call: Call) => readAll((query) => call('workflows.list', { query }));
const allRoutines = (call: Call) => readAll((query) => call('routines.list', { query }));

/** Slugs are sealed, so the gateway resolves them to ids. */
async function resolveParams(call: Call, params: Record<string, string>): Promise<Record<string, string>> {
  const { workflowId, routineId } = params;
  if (id.safeParse(workflowId ?? routineId).success || !(workflowId ?? routineId)) return params;
  const pick = (items: { id: string; slug: string }[], ref: string, noun: string) => {
    try {
      return pickByName(
        items.map((item) => ({ name: item.slug, ...item })),
        ref,
        noun,
      ).id;
    } catch (error) {
      throw new ApiError('not_found', (error as Error).message);
    }
  };
  return workflowId
    ? { ...params, workflowId: pick(await allWorkflows(call), workflowId, 'workflow') }
    : { ...params, routineId: pick(await allRoutines(call), routineId ?? '', 'routine') };
}

/** An embedded control plane has a new port at each start, so its webhooks come in by the gateway. */
function withAddresses<Value>({ embedded, gatewayUrl, plane }: Machine, value: Value): Value {
  const origin = embedded ? gatewayUrl : plane.http.url.replace(/\/$/, '');
  const visit = (each: unknown): void => {
    if (Array.isArray(each)) for (const item of each) visit(item);
    const record = each as { url?: string; triggers?: unknown; webhooks?: unknown } | undefined;
    if (record?.url) record.url = origin + record.url;
    for (const list of [record?.triggers, record?.webhooks]) if (list) visit(list);
  };
  visit(value);
  return value;
}

/** Forwards a call, resolving the slug in its path and making the URLs in its response absolute. */
function passOn<Name extends RouteName>(name: Name) {
  return async ({ machine, call, principal }: GatewayContext, input: RawInput): Promise<Result<Name>> => {
    const { triggers } = (input.body ?? {}) as { triggers?: NewTrigger[] };
    const params = await resolveParams(call, input.params);
    if (triggers?.some(({ kind }) => kind === 'webhook'))
      await publishDeliveryKey(machine, params.companyId ?? '');
    return withAddresses(
      machine,
      (await machine.plane.forward(name, { ...input, params }, principal.actingAs)) as Result<Name>,
    );
  };
}

export const workflowHandlers = {
  async 'workflows.apply'(context, { params, body: { source, fileName, files } }) {
    const { call, machine, warn } = context;
    const { compileWorkflow } = await import('@company-agents/shared/workflows/compile');
    using _ = await acquireLock(`applying in ${params.companyId}`);
    const agents = (await readAll((query) => call('agents.list', { query }))).filter(
      ({ status }) => status !== 'terminated',
    );
    const workflows = await allWorkflows(call);
    const { timezone: zone } = await call('companies.get', {});
    const compiled = compileWorkflow(source, { fileName, files, agents, workflows, zone, warn });
    const current =
      workflows.some((each) => each.id === compiled.id) &&
      (await call('workflows.get', { workflowId: compiled.id }));
    // Resending the current version's id creates no new version.
    const body =
      current && sameVersion(current, compiled) ? { ...compiled, versionId: current.versionId } : compiled;
    if (compiled.triggers.some(({ kind }) => kind === 'webhook'))
      await publishDeliveryKey(machine, params.companyId);
    const { url: repository, setup } = compiled.definition.repository ?? {};
    // Applying a file here approves its command here.
    if (setup) trustWritten(context, params.companyId, { setup }, { repository, setup });
    return withAddresses(machine, await call('workflows.save', { body }));
  },

  async 'workflowRuns.create'({ call }, { params, body }) {
    const { workflowId = '' } = await resolveParams(call, params);
    const { definition } = await call('workflows.get', { workflowId });
    resolveInputs(definition?.inputs ?? {}, body.inputs);
    return call('workflowRuns.create', { workflowId, body });
  },

  async 'workflowRuns.delivery'({ machine, call }, { params: { companyId, ...run } }) {
    const { workflowRunId, body } = await call('workflowRuns.delivery', run);
    return {
      workflowRunId,
      body: await openWebhookBody(machine.keyring, { companyId, workflowRunId }, String(body)),
    };
  },

  async 'routines.create'(context, input) {
    const { body } = input;
    using _ = await acquireLock(`applying in ${input.params.companyId}`);
    const taken = new Set(
      (await allRoutines(context.call)).filter((each) => each.id !== body.id).map(({ slug }) => slug),
    );
    if (body.slug && taken.has(body.slug))
      throw new ApiError('conflict', `The slug "${body.slug}" is taken.`);
    const wanted =
      body.slug ??
      (slugify([...body.title].slice(0, SLUG_CHARS / 2).join('')).slice(0, SLUG_CHARS) || 'routine');
    let slug = wanted;
    for (let n = 2; taken.has(slug); n++) slug = `${wanted}-${n}`;
    const { work: given, workPlan: _plan, ...fields } = body;
    const work = await workForRoutine(context, input.params.companyId, body, given);
    return await passOn('routines.create')(context, { ...input, body: { ...fields, ...work, slug } });
  },

  async 'routines.update'(context, { params, body: { work: given, workPlan: _, ...fields } }) {
    const { routineId = '' } = await resolveParams(context.call, params);
    const before = await context.call('routines.get', { routineId });
    const work = await workForRoutine(
      context,
      params.companyId,
      { ...before, ...fields },
      given,
      before.work,
    );
    return passOn('routines.update')(context, {
      params: { ...params, routineId },
      query: undefined,
      body: { ...fields, ...work },
    });
  },

  'workflows.list': passOn('workflows.list'),
  'workflows.get': passOn('workflows.get'),
  'workflows.delete': passOn('workflows.delete'),
  'routines.list': passOn('routines.list'),
  'routines.get': passOn('routines.get'),
  'routines.delete': passOn('routines.delete'),
  'routines.run': passOn('routines.run'),
  'triggers.list': passOn('triggers.list'),
  'triggers.update': passOn('triggers.update'),
  'triggers.rotateSecret': passOn('triggers.rotateSecret'),
} satisfies Partial<GatewayHandlers>;

function sameVersion(current: WorkflowDetail, compiled: NewWorkflow): boolean {
  const essence = ({ source, files, plan }: WorkflowDetail | NewWorkflow) =>
    JSON.stringify([source, files, plan.steps.map(({ agentId }) => agentId)]);
  return essence(current) === essence(compiled);
}
