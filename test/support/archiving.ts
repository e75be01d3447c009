import { PieceDigest } from '../../shared/src/archive.ts';

/** Each piece of work in `rows`, with its digest. */
export function claimsOf(rows) {
  return [...Map.groupBy(rows, ({ piece }) => piece)].map(([piece, own]) => {
    const digest = new PieceDigest();
    for (const row of own) digest.add(row);
    return { piece, digest: digest.finish() };
  });
}

/** Every page of `archives.readWork`, which `read` calls with a query. */
export function readAllWork(read, before) {
  const rows = [];
  for (let page = { next: undefined }; page.next !== null; rows.push(...page.rows))
    page = read({ before, after: page.next });
  return rows;
}
