import { createHash } from 'node:crypto';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { UserError } from '../../base/errors.ts';
import type { Home } from '../../base/paths.ts';
import type { Doc } from '../format/discover.ts';
import { isUrl } from '../format/discover.ts';
import type { Item, Package } from '../format/package.ts';
import { readPackage } from '../format/package.ts';
import { reachedFrom } from '../format/references.ts';
import { editHead, textsOf } from '../format/yaml.ts';
import { parseGitHubUrl, withoutCredentials } from '../sources/address.ts';
import { locateInGit, readAround } from '../sources/open.ts';

/** Adds what a package includes from other repositories. Without a `home` to fetch into, it only warns. */
export async function addIncludes(pkg: Package, home: Home | undefined): Promise<void> {
  const fetched = new Map<string, Doc>();
  const waiting: Doc[] = [pkg.company, ...pkg.docs];
  for (const doc of waiting) {
    for (const url of doc.kind === 'skill' ? [] : textsOf(doc.front.includes).filter(isUrl)) {
      const address = parseGitHubUrl(url);
      if (!address || !home) {
        const why = home ? 'only GitHub addresses are fetched' : 'nothing is fetched for an agent';
        pkg.warnings.push(`${doc.path} includes ${withoutCredentials(url)}, which is left out: ${why}.`);
        continue;
      }
      if (!fetched.has(url)) {
        if (fetched.size === PACKAGE_LIMITS.includes)
          throw new UserError(
            `The package includes more than ${PACKAGE_LIMITS.includes} addresses, which is the limit.`,
          );
        if (!/^[0-9a-f]{40}(\/|$)/.test(address.refAndPath ?? ''))
          pkg.warnings.push(`${url} is not pinned to a commit, so it can change.`);
        const { tree, path } = await locateInGit(home, address);
        const part = readPackage(await readAround(tree, path));
        waiting.push(...merge(pkg, part, url));
        fetched.set(url, twinOf(part.root, pkg.docs) ?? part.root);
      }
      doc.links.set(url, fetched.get(url) as Doc);
    }
  }
}

const twinOf = ({ kind, slug }: Doc, docs: Item[]) =>
  docs.find((doc) => doc.kind === kind && doc.slug === slug);

function merge(pkg: Package, part: Package, url: string): Item[] {
  const added = reachedFrom(part.root, part.docs).filter((doc) => {
    const twin = twinOf(doc, pkg.docs);
    // Two teams of one repository may well share a skill.
    if (twin && !(twin.adrift && twin.path === doc.path && twin.body === doc.body))
      throw new UserError(`${twin.path} and ${doc.path} of ${url} have the same slug, "${doc.slug}".`);
    return !twin;
  });
  for (const doc of added) {
    doc.adrift = true;
    // An export holds it in full, and must still say whose it is.
    const provenance = { kind: 'url', url, license: part.company.front.license, usage: 'vendored' };
    doc.front = { sources: [JSON.parse(JSON.stringify(provenance))], ...doc.front };
    doc.head = editHead(doc.head, doc.front);
  }
  pkg.docs.push(...added);
  for (const doc of added)
    for (const [entry, target] of doc.links) doc.links.set(entry, twinOf(target, pkg.docs) ?? target);
  pkg.warnings.push(...part.warnings.map((warning) => `${url}: ${warning}`));
  pkg.digest = createHash('sha256')
    .update(pkg.digest + part.digest)
    .digest('hex');
  return added;
}
