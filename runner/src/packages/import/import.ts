import type { Agent } from '@company-agents/shared/contract/agents';
import { type ChangeSet, isCeo } from '@company-agents/shared/contract/imports';
import type {
  ImportPreview,
  ImportRequest,
  ImportResult,
  ItemKind,
} from '@company-agents/shared/contract/packages';
import { ApiError } from '@company-agents/shared/errors';
import { findName } from '@company-agents/shared/input/names';
import { checkAgent } from '../../adapters/agent-check.ts';
import { CLAUDE_CODE, RUNTIMES } from '../../adapters/clis/runtimes.ts';
import { checkPolicy } from '../../adapters/policy.ts';
import { UserError } from '../../base/errors.ts';
import { readCompany } from '../company-state.ts';
import { readEnvInputs } from '../format/adapters.ts';
import { OWN_SIDECAR } from '../format/layout.ts';
import { readPackage } from '../format/package.ts';
import { summarise } from '../format/summary.ts';
import { getAt } from '../format/yaml.ts';
import { openSource } from '../sources/open.ts';
import { findTemplate } from '../sources/templates.ts';
import { changesFor } from './changes.ts';
import type { ImportContext, PlannedImport } from './context.ts';
import { addIncludes } from './includes.ts';
import { type Placed, Plan } from './plan.ts';

export async function previewImport(context: ImportContext, request: ImportRequest, companyId?: string) {
  return (await prepare(context, request, companyId)).preview;
}

export async function applyImport(
  context: ImportContext,
  request: ImportRequest,
  companyId?: string,
): Promise<ImportResult> {
  const { plan, changes, preview } = await prepare(context, request, companyId);
  const { company } = changes;
  const id = plan.given.existing?.company.id ?? company?.id ?? '';
  const call = context.plane.callsIn(id, context.actingAs);
  const { existing } = plan.given;
  const write = (commit: PlannedImport['commit']) =>
    context.commitWithWork({ companyId: id, changes, existing, commit });
  if (company && !existing)
    await context.foundCompany(id, () =>
      write((body) => call('imports.found', { body: { ...body, company } })),
    );
  else await write((body) => call('imports.commit', { body }));

  const of = (kind: ItemKind) =>
    plan.items.filter((item) => item.kind === kind).map((item) => ({ id: item.id, ...shown(item) }));
  return {
    company: { id, name: preview.plan.companyName, action: preview.plan.companyAction },
    teams: of('team'),
    agents: of('agent'),
    skills: of('skill'),
    projects: of('project'),
    tasks: of('task'),
    routines: of('routine'),
    workflows: of('workflow'),
    envInputs: preview.envInputs,
    warnings: preview.warnings,
  };
}

async function prepare(context: ImportContext, request: ImportRequest, inPath: string | undefined) {
  const { home, plane } = context;
  const companyId = targetOf(request, inPath);
  const ceo = await importingAgent(context, request);
  const source =
    request.source.type === 'template' ? await findTemplate(context, request.source) : request.source;
  // The machine reads the company with its own rights: a plan must see every slug that is taken.
  const existing = companyId ? await readCompany(plane.callsIn(companyId)) : undefined;
  const pkg = readPackage(await openSource(home, source));
  await addIncludes(pkg, ceo ? undefined : home);
  if (request.digest && request.digest !== pkg.digest)
    throw new ApiError('conflict', 'The package has changed since it was previewed. Preview it again.');

  const adapterType = request.adapterType && knownAdapter(context, request.adapterType);
  const plan = new Plan(pkg, {
    request: { ...request, adapterType },
    existing,
    ceo,
    defaultAdapter: defaultAdapter(context),
  });
  const changes = changesFor(plan);
  checkAdapters(context, changes, plan.warnings);
  checkAgents(context, changes, plan);
  const summary = summarise(pkg);
  if (summary.kind === 'company' && !pkg.root.adrift && !summary.license)
    plan.warnings.push('The package names no licence.');
  const preview: ImportPreview = {
    package: summary,
    digest: pkg.digest,
    plan: {
      companyAction: !existing ? 'create' : changes.company ? 'update' : 'none',
      companyName: existing?.company.name ?? changes.company?.name ?? '',
      items: plan.items.map(shown),
    },
    envInputs: [
      ...readEnvInputs(pkg.company, null),
      ...plan.written('agent').flatMap(({ doc, slug }) => readEnvInputs(doc, slug)),
    ],
    warnings: [...new Set([...plan.looseEnds(), ...plan.warnings])],
  };
  return { plan, changes, preview };
}

const shown = ({ key, kind, name, slug, action, reason, detail }: Placed) => ({
  key,
  kind,
  name,
  slug,
  action,
  reason,
  detail,
});

function targetOf({ target }: ImportRequest, inPath: string | undefined): string | undefined {
  const named = target?.mode === 'existing_company' ? target.companyId : undefined;
  if (inPath && target && named !== inPath)
    throw new ApiError('invalid_request', 'This route imports only into the company in its path.');
  return inPath ?? named;
}

/** The requesting agent, after checking that its request follows the rules for a safe import. */
async function importingAgent(
  { actingAs, call }: ImportContext,
  request: ImportRequest,
): Promise<Agent | undefined> {
  if (!actingAs) return undefined;
  const agent = await call('agents.get', { agentId: 'me' });
  const refusal = !isCeo(agent)
    ? 'Of agents, only the CEO may import.'
    : request.collisionStrategy === 'replace'
      ? "An agent's import cannot replace anything. Use rename or skip."
      : request.source.type !== 'inline' && "An agent must send the package's files inline.";
  if (refusal) throw new ApiError('permission_denied', refusal);
  return agent;
}

function defaultAdapter({ config, adapters }: ImportContext): string {
  const installed = RUNTIMES.find(({ name }) => adapters.get(name)?.offered);
  return knownAdapter({ adapters }, config.defaultAdapter ?? (installed ?? CLAUDE_CODE).name);
}

const knownAdapter = ({ adapters }: Pick<ImportContext, 'adapters'>, typed: string): string =>
  findName(typed, [...adapters.keys()]) ?? typed;

/** A tool that our own sidecar names in vain is refused. Anything else that is doubtful is a warning. */
function checkAgents({ adapters, config }: ImportContext, { agents }: ChangeSet, plan: Plan): void {
  const docs = new Map(plan.items.map(({ id, doc }) => [id, doc]));
  const findings = agents.flatMap((agent) =>
    // Adapter settings are reported where they are read.
    checkAgent({ ...agent, adapterConfig: {} }, { adapters, config }).map((finding) => ({
      ...finding,
      agent,
    })),
  );
  for (const { message, never, agent } of findings) {
    const isOurs = getAt(docs.get(agent.id), `own.policy.${message.replace(/:.*/s, '')}`) && !plan.given.ceo;
    if (never && isOurs) throw new UserError(`${OWN_SIDECAR}: policy of ${agent.slug}: ${message}`);
  }
  for (const [message, same] of Map.groupBy(findings, (finding) => finding.message))
    plan.warnings.push(
      `${same[0]?.agent.slug}${same.length > 1 ? ` and ${same.length - 1} more` : ''}: ${message}`,
    );
}

function checkAdapters({ adapters }: ImportContext, { agents }: ChangeSet, warnings: string[]): void {
  for (const { adapterType, policy } of agents) {
    const adapter = adapters.get(adapterType);
    if (adapter && !adapter.load) checkPolicy(adapterType, adapter.abilities, policy);
    if (!adapter?.offered)
      warnings.push(
        `This machine cannot run the adapter ${adapterType}. Its agents' work waits for one that can.`,
      );
  }
}
