import { CAP_SCOPES } from '@company-agents/shared/contract/choices';
import { newId } from '@company-agents/shared/contract/common';
import type { ChangeSet } from '@company-agents/shared/contract/imports';
import { type Files, pack } from '../files.ts';
import { readCaps } from '../format/budgets.ts';
import { COMPANY_FIELDS, readFields } from '../format/fields.ts';
import { describeSource, readSkillSource, skillFolder } from '../format/skills.ts';
import { textOf } from '../format/yaml.ts';
import { planAgents, planTeams } from './org.ts';
import type { Placed, Plan } from './plan.ts';
import { planProjects, planRoutines, planTasks, planWorkflows } from './work.ts';

const SCRIPT = /(^|\/)scripts\/|\.(sh|bash|py|[cm]?js|ts|rb|pl|ps1|bat|cmd|exe)$/i;
const NAMES_SHOWN = 8;

/** All that a plan writes, in plaintext. */
export function changesFor(plan: Plan): ChangeSet {
  const company = planCompany(plan);
  const records = {
    company,
    skills: planSkills(plan),
    teams: planTeams(plan),
    agents: planAgents(plan),
    ...planProjects(plan),
    ...planTasks(plan),
    routines: planRoutines(plan),
    workflows: planWorkflows(plan),
  };
  const written = plan.written('team', 'agent', 'skill', 'project', 'task', 'routine', 'workflow');
  const owners = [
    ...(company && plan.includes('company') ? [{ id: company.id, doc: plan.pkg.company }] : []),
    ...written,
  ];
  const budgets = owners.flatMap(({ id, doc }) => {
    const scope = CAP_SCOPES.find((each) => each === doc.kind);
    return scope && !plan.given.ceo
      ? readCaps(doc, scope, plan.warnings).map((cap) => ({ ...cap, scope, scopeId: id }))
      : [];
  });
  const fileSets = owners
    .map((owner) => ({ id: owner.id, parts: pack('slug' in owner ? filesOf(owner) : owner.doc.files) }))
    .filter(({ parts }) => parts.length || plan.given.request.collisionStrategy === 'replace');
  return { ...records, budgets, fileSets };
}

function planCompany(plan: Plan): ChangeSet['company'] {
  const { existing, request } = plan.given;
  const { company: doc, root } = plan.pkg;
  const whole = plan.includes('company');
  if (existing && !(whole && root === doc && !root.adrift && request.collisionStrategy === 'replace'))
    return null;
  const chosenName = request.target?.mode === 'new_company' ? request.target.newCompanyName : undefined;
  const said = whole ? doc : { ...doc, front: {}, own: {} };
  const fields = readFields(
    COMPANY_FIELDS,
    { ...said, front: { ...said.front, name: root.name } },
    plan.warnings,
    existing?.company,
  );
  return {
    ...fields,
    id: existing?.company.id ?? newId(),
    name: existing?.company.name ?? chosenName ?? fields.name,
    metadata: whole ? plan.metadata(doc, fields.metadata) : {},
  };
}

function planSkills(plan: Plan): ChangeSet['skills'] {
  const items = plan.written('skill');
  const skills = items.map((item) => {
    const { id, slug, doc } = item;
    const found = readSkillSource(doc, plan.warnings);
    // A reference is fetched when a run needs it, and an agent must not be able to cause a fetch.
    const source = plan.given.ceo ? null : found;
    if (found && !source)
      plan.warnings.push(
        `The skill ${slug} is a reference, which only a person can import. Only its stub is used.`,
      );
    const license = source?.license ?? textOf(doc.front.license);
    item.detail = [source && `from ${describeSource(source)}`, source?.attribution, license]
      .filter(Boolean)
      .join(', ');
    return {
      id,
      slug,
      source,
      description: textOf(doc.front.description).trim(),
      metadata: plan.metadata(doc, null),
    };
  });
  const warn = (some: { slug: string }[], message: string) => {
    const more = some.length > NAMES_SHOWN ? ` and ${some.length - NAMES_SHOWN} more` : '';
    if (some.length)
      plan.warnings.push(
        `${message}: ${some
          .slice(0, NAMES_SHOWN)
          .map(({ slug }) => slug)
          .join(', ')}${more}.`,
      );
  };
  const referenced = skills.filter(({ source }) => source);
  warn(referenced, 'These skills are references, fetched from GitHub when a run first needs them');
  warn(
    referenced.filter(({ source }) => !source?.commit),
    'These skills are not pinned to a commit, so they can change',
  );
  warn(
    referenced.filter(({ source }) => !source?.license),
    'These skills name no licence',
  );
  warn(
    items.filter(({ doc }) =>
      [...doc.files].some(([path, { executable }]) => executable || SCRIPT.test(path)),
    ),
    'These skills have scripts, which their agents may run',
  );
  return skills;
}

function filesOf({ doc, slug, action }: Placed): Files {
  if (doc.kind !== 'skill') return doc.files;
  return skillFolder(doc, doc.files, action === 'rename' ? { name: slug, slug: doc.front.slug && slug } : {});
}
