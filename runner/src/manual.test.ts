import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const prose = (path) => read(path).replace(/^```.*?^```/gms, '');

/** As GitHub makes them. */
const anchorsOf = (path) =>
  [...prose(path).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const resolves = (path, anchor) =>
  existsSync(join(ROOT, path)) && (!anchor || anchorsOf(path).includes(anchor));

/** Each match of `pattern`, which captures a path and an anchor, that leads nowhere. */
function broken(files, textOf, pattern, pathOf) {
  const found = files.flatMap((file) =>
    [...textOf(file).matchAll(pattern)].map((match) => ({ file, match })),
  );
  expect(found).not.toEqual([]);
  return found
    .filter(({ file, match: [, path, anchor] }) => !resolves(pathOf(file, path), anchor))
    .map(({ file, match }) => `${file}: ${match[0]}`);
}

test('every relative link in the manual leads to a file and a heading', () => {
  const pages = globSync(['*.md', 'docs/**/*.md'], { cwd: ROOT });
  const link = /\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]+))?\)/g;
  expect(broken(pages, prose, link, (page, path) => (path ? join(dirname(page), path) : page))).toEqual([]);
});

test('every page of the manual that the source names exists', () => {
  const folders =
    '{bin,scripts,examples,templates,shared/src,control-plane/src,runner/src,runner/dashboard/src}';
  // Tests make repositories with a docs folder of their own.
  const sources = globSync(
    [`${folders}/**/*.{js,ts,tsx,yaml,md}`, '.dependency-cruiser.js', 'wrangler.toml'],
    {
      cwd: ROOT,
    },
  ).filter((path) => !path.endsWith('.test.ts'));
  const named = /\b(docs\/[\w./-]+\.(?:md|json))(?:#([\w-]+))?/g;
  expect(broken(sources, read, named, (_, path) => path)).toEqual([]);
});
