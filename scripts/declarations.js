// Writes the SDK's types to `dist/types/`. They must stand alone, since the private packages are not published.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const ENTRIES = ['runner/src/adapters/sdk/index.d.ts', 'runner/src/adapters/testing/index.d.ts'];
const IMPORT = /\b(?:from|import)\s*\(?\s*['"]([^'"]+)['"]/g;

const all = mkdtempSync(join(tmpdir(), 'company-agents-types-'));
try {
  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'runner/tsconfig.sdk.json', '--outDir', all];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });
  const needed = new Set(ENTRIES.map((entry) => join(entry)));
  for (const file of needed) {
    cpSync(join(all, file), file.replace(join('runner', 'src'), join('dist', 'types')));
    const code = readFileSync(join(all, file), 'utf8').replace(/\/\*[\s\S]*?\*\//g, '');
    for (const [, specifier] of code.matchAll(IMPORT)) {
      if (specifier.startsWith('.')) needed.add(join(dirname(file), specifier.replace(/\.ts$/, '.d.ts')));
      else if (!specifier.startsWith('node:'))
        throw new Error(`The SDK's ${file} may not import ${specifier}`);
    }
  }
} finally {
  rmSync(all, { recursive: true, force: true });
}
