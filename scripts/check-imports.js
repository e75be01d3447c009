// The control plane and the runner both import `shared`, and never each other. `shared` does no I/O.
import { globSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

const RULES = {
  shared: { folders: ['shared', 'package.json'], node: ['node:buffer', 'node:crypto'] },
  'control-plane': { folders: ['control-plane', 'migrations'], node: ['node:buffer', 'node:crypto'] },
  runner: { folders: ['runner'] },
};
const IMPORT = /\b(?:from|import)\s*\(?\s*'([^']+)'/g;

function isAllowed(file, specifier, { folders, node }) {
  const isTest = file.includes('.test.');
  if (specifier.startsWith('.')) {
    const [folder] = join(dirname(file), specifier).split(sep);
    return folders.includes(folder) || (isTest && folder === 'test');
  }
  if (specifier.startsWith('@company-agents/')) return specifier.startsWith('@company-agents/shared/');
  if (specifier.startsWith('node:') && node && !isTest) return node.includes(specifier);
  return true;
}

for (const [folder, rule] of Object.entries(RULES)) {
  for (const file of globSync(`${folder}/**/*.{ts,tsx}`, {
    exclude: (path) => path.includes('node_modules'),
  })) {
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(IMPORT)) {
      if (isAllowed(file, specifier, rule)) continue;
      console.error(`${file} may not import ${specifier}`);
      process.exitCode = 1;
    }
  }
}
