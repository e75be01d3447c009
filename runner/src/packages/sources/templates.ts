import { isAbsolute, join, posix } from 'node:path';
import type { PackageSource, Template } from '@company-agents/shared/contract/packages';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { bundled } from '../../base/bundle.ts';
import type { Home } from '../../base/paths.ts';
import type { Config } from '../../config/schema.ts';
import { kindOfFile } from '../format/layout.ts';
import { asSlug, readPackage } from '../format/package.ts';
import { summarise } from '../format/summary.ts';
import { parseGitAddress, withoutCredentials } from './address.ts';
import { type DirectSource, locate } from './open.ts';
import { isLitter, readTree, type Tree } from './tree.ts';

const BUILT_IN = 'built-in';
const SEARCH_DEPTH = 3;
const MOST_FOLDERS = 2000;

interface CatalogPlace {
  home: Home;
  config: Pick<Config, 'catalogs'>;
}

interface Query {
  search?: string;
  catalog?: string;
  ref?: string;
}

export async function listTemplates(place: CatalogPlace, { search = '', catalog, ref }: Query) {
  const templates: Template[] = [];
  const warnings: string[] = [];
  const words = search.toLowerCase().split(/\s+/);
  for (const name of catalog ? [catalog] : [BUILT_IN, ...place.config.catalogs]) {
    const shown = withoutCredentials(name);
    const opened = await openCatalog(place.home, name, ref).catch((error) => {
      // One catalog that is out of reach must not hide the others.
      if (catalog) throw error;
      warnings.push(messageOf(error));
    });
    if (!opened) continue;
    for (const folder of packageFolders(opened.tree, opened.path)) {
      try {
        const pkg = readPackage({ files: await readTree(opened.tree, folder), entry: '.' });
        const summary = summarise(pkg);
        const names = pkg.docs.map((doc) => doc.name);
        const text = [summary.slug, summary.name, summary.description, summary.tags, names]
          .join(' ')
          .toLowerCase();
        if (words.every((word) => text.includes(word)))
          templates.push({ ...summary, catalog: shown, source: opened.sourceOf(folder) });
      } catch (error) {
        warnings.push(`${posix.basename(folder)} in ${shown} is left out: ${messageOf(error)}`);
      }
    }
  }
  return { templates, warnings };
}

/** Catalogs are opened in turn, so a built-in template needs no network. */
export async function findTemplate(
  place: CatalogPlace,
  { name, catalog, ref }: Extract<PackageSource, { type: 'template' }>,
): Promise<DirectSource> {
  const known: string[] = [];
  for (const each of catalog ? [catalog] : [BUILT_IN, ...place.config.catalogs]) {
    const { templates, warnings } = await listTemplates(place, { catalog: each, ref });
    const found = templates.find((template) => [template.slug, asSlug(template.name)].includes(asSlug(name)));
    if (found) return found.source as DirectSource;
    const broken = warnings.find((warning) => warning.startsWith(`${name} in `));
    if (broken) throw new ApiError('invalid_request', broken);
    known.push(...templates.map(({ slug }) => slug));
  }
  throw new ApiError(
    'not_found',
    `There is no template "${name}". There are: ${known.slice(0, 30).join(', ')}`,
  );
}

async function openCatalog(home: Home, catalog: string, ref: string | undefined) {
  if (catalog === BUILT_IN || isAbsolute(catalog)) {
    const top = catalog === BUILT_IN ? bundled('../templates') : catalog;
    const { tree, path } = await locate(home, { type: 'path', path: top });
    const sourceOf = (folder: string): DirectSource => ({
      type: 'path',
      path: join(top, posix.relative(`/${path}`, `/${folder}`)),
    });
    return { tree, path, sourceOf };
  }
  const { tree, path, commit } = await locate(home, { type: 'git', url: catalog, ref });
  // Pinned, so that what is installed is what was listed.
  const sourceOf = (folder: string): DirectSource => ({
    type: 'git',
    url: `${parseGitAddress(catalog).url}#${folder}`,
    ref: commit,
  });
  return { tree, path, sourceOf };
}

function packageFolders(tree: Tree, top: string): string[] {
  const found: string[] = [];
  const waiting = [{ folder: top, depth: 0 }];
  for (const { folder, depth } of waiting) {
    const names = tree.names(folder).filter((name) => !name.startsWith('.') && !isLitter(name));
    const kinds = names.flatMap((name) => kindOfFile(name) ?? []);
    // An AGENTS.md at the top of a repository is a note to coding agents.
    if (kinds.some((kind) => kind !== 'agent' || depth > 0)) found.push(folder);
    else if (depth < SEARCH_DEPTH && waiting.length < MOST_FOLDERS)
      waiting.push(...names.sort().map((name) => ({ folder: posix.join(folder, name), depth: depth + 1 })));
  }
  return found;
}
