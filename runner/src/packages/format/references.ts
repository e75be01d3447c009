import type { ItemKind } from '@company-agents/shared/contract/packages';
import type { Doc } from './discover.ts';
import { isPath } from './discover.ts';
import type { Item } from './package.ts';
import { asSlug } from './package.ts';
import { textOf, textsOf } from './yaml.ts';

export type Find = (from: Doc, kind: ItemKind, reference: string) => Item | undefined;

/** Finds what a document refers to: by path, slug, a skill's `owner/repo/name` key, or name. */
export function finderIn(docs: Item[]): Find {
  const named = new Map<string, Item>([
    ...docs.map((doc) => [`${doc.kind}:${asSlug(doc.name)}`, doc] as const),
    ...docs.map((doc) => [`${doc.kind}:${textOf(doc.front.key)}`, doc] as const),
    ...docs.map((doc) => [`${doc.kind}:${doc.slug}`, doc] as const),
  ]);
  return (from, kind, reference) => {
    const linked = from.links.get(reference);
    if (linked || isPath(reference)) return linked?.kind === kind ? (linked as Item) : undefined;
    return named.get(`${kind}:${reference}`) ?? named.get(`${kind}:${shortName(reference)}`);
  };
}

export const shortName = (reference: string): string =>
  asSlug(reference.replace(/\/\w+\.md$/i, '').replace(/.*\//, ''));

/** A document with all that it holds, includes or needs. */
export function reachedFrom(root: Doc, docs: Item[]): Item[] {
  if (root.kind === 'company') return docs;
  const find = finderIn(docs);
  const reached = new Set<Doc | undefined>([root]);
  for (const doc of reached) {
    if (!doc) continue;
    const next = [
      ...docs.filter(({ parent }) => parent === doc),
      ...textsOf(doc.front.includes).map((entry) => doc.links.get(entry)),
      ...textsOf(doc.front.manager).map((entry) => find(doc, 'agent', entry)),
      ...textsOf(doc.front.skills).map((entry) => find(doc, 'skill', entry)),
    ];
    for (const each of next) reached.add(each);
  }
  return docs.filter((doc) => reached.has(doc));
}
