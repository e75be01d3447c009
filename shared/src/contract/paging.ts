import { LIMITS } from '../limits.ts';

export type PageReader<Item> = (page: { limit: number; after?: string }) => Promise<Item[]>;

/** Reads a paged list to its end, or to `most` items. */
export async function readAll<Item extends { id: string }>(
  readPage: PageReader<Item>,
  most = Number.POSITIVE_INFINITY,
): Promise<Item[]> {
  const items: Item[] = [];
  while (items.length < most) {
    const limit = Math.min(LIMITS.pageSize, most - items.length);
    const page = await readPage({ limit, after: items.at(-1)?.id });
    if (!page.length) break;
    items.push(...page);
  }
  return items;
}
