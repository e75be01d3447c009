// Builds the web app into `dist/dashboard`, unless nothing that it is made from has changed.
import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync, statSync, writeFileSync } from 'node:fs';

const STAMP = 'dist/dashboard/.sources';
const SOURCES = ['runner/dashboard/**', 'shared/src/**', 'pnpm-lock.yaml'];

export async function bundleDashboard() {
  const hash = createHash('sha256');
  for (const path of globSync(SOURCES).sort()) {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
  }
  const sources = hash.digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sources) return;
  const { build } = await import('vite');
  await build({ root: 'runner/dashboard', configLoader: 'native' });
  writeFileSync(STAMP, sources);
}
