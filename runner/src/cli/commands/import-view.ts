import {
  type ImportPreview,
  type ImportResult,
  ITEM_KINDS,
  type ItemKind,
} from '@company-agents/shared/contract/packages';
import { plural } from '@company-agents/shared/text';
import { bold, fields, printable, table } from '../terminal/output.ts';

export function describeCounts(counts: Record<ItemKind, number>): string {
  const some = ITEM_KINDS.filter((kind) => counts[kind]);
  return some.map((kind) => plural(counts[kind], kind)).join(', ') || 'nothing';
}

export function describePreview({ package: found, plan, ...remarks }: ImportPreview): string {
  const company = {
    create: 'a new company',
    update: 'whose own details are replaced',
    none: 'an existing company',
  };
  const about = fields({
    Package: [found.name, found.version].filter(Boolean).join(' '),
    Description: found.description,
    Authors: found.authors.join(', '),
    Licence: found.license,
    Contents: describeCounts(found.contents),
    Into: `${plan.companyName}, ${company[plan.companyAction]}`,
  });
  const items = table(
    ITEM_KINDS.flatMap((kind) => plan.items.filter((item) => item.kind === kind)),
    [
      { heading: 'plan', cell: ({ action }) => action },
      { heading: 'kind', cell: ({ kind }) => kind },
      { heading: 'slug', cell: ({ slug }) => slug },
      { heading: 'detail', cell: ({ reason, detail }) => reason ?? detail },
    ],
    'There is nothing to import.',
  );
  return [about, items, ...describeRemarks(remarks)].join('\n\n');
}

export function describeResult({ company, envInputs, warnings, ...lists }: ImportResult): string {
  const all = Object.values(lists).flat();
  const written = all.filter(({ action }) => action !== 'skip');
  const counts = Object.fromEntries(
    ITEM_KINDS.map((kind) => [kind, written.filter((item) => item.kind === kind).length]),
  );
  const verbs = { rename: 'Renamed to', skip: 'Skipped', replace: 'Replaced' };
  const lines = [
    `Imported ${describeCounts(counts as Record<ItemKind, number>)} into ${company.name} (${company.id}).`,
    ...all.flatMap(({ action, slug, reason }) =>
      action === 'create' ? [] : `${verbs[action]} ${slug}. ${reason}`,
    ),
    lists.tasks.length > 0 && 'Its tasks wait for you. Start one with: company-agents task retry NUMBER',
    lists.routines.length + lists.workflows.length > 0 &&
      'Its triggers are off. See them with: company-agents trigger list',
  ];
  return [printable(lines.filter(Boolean).join('\n')), ...describeRemarks({ envInputs, warnings })].join(
    '\n\n',
  );
}

function describeRemarks({ envInputs, warnings }: Pick<ImportPreview, 'envInputs' | 'warnings'>): string[] {
  const inputs = envInputs.map(
    ({ key, agentSlug, kind, requirement }) =>
      `${key}, for ${agentSlug ?? 'the company'} (${kind}, ${requirement})`,
  );
  return [section('Environment inputs', inputs), section('Warnings', warnings)].flat();
}

export const section = (heading: string, lines: string[]): string[] =>
  lines.length ? [[bold(heading), ...lines.map((line) => `- ${printable(line)}`)].join('\n')] : [];
