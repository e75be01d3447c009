#!/usr/bin/env node
// Runs on Node 20, and hands over to a newer Node where the product needs one.
import { existsSync } from 'node:fs';

const cli = new URL('../dist/cli.js', import.meta.url);

if (!existsSync(cli)) {
  console.error('error: company-agents is not built yet. In its folder, run: npm run build');
  process.exit(1);
}

const { cacheFolder, isRecentNode, relaunch, followLauncher } = await import('./relaunch.js');
if (isRecentNode()) {
  followLauncher();
  // Compiling the bundle is a good part of a short command's time.
  (await import('node:module')).enableCompileCache(cacheFolder('compiled'));
  await import(cli.href);
} else {
  relaunch();
}
