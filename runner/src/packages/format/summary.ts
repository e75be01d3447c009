import { ITEM_KINDS, type ItemKind, type PackageSummary } from '@company-agents/shared/contract/packages';
import type { Package } from './package.ts';
import { reachedFrom } from './references.ts';
import { dictOf, listOf, textOf, textsOf } from './yaml.ts';

export function countKinds(items: { kind: string }[]): Record<ItemKind, number> {
  const counts = ITEM_KINDS.map((kind) => [kind, items.filter((item) => item.kind === kind).length]);
  return Object.fromEntries(counts);
}

export function summarise({ root, company, docs }: Package): PackageSummary {
  const { version, license, authors } = { ...company.front, ...root.front };
  return {
    kind: root.kind === 'routine' || root.kind === 'workflow' ? 'task' : root.kind,
    slug: root.slug,
    name: root.name,
    description: textOf(root.front.description).trim(),
    version: textOf(version) || null,
    license: textOf(license) || null,
    authors: textsOf(listOf(authors).map((author) => dictOf(author).name ?? author)),
    tags: textsOf(root.front.tags),
    contents: countKinds(reachedFrom(root, docs)),
  };
}
