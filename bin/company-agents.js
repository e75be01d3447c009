#!/usr/bin/env node
// Runs on Node 20, and hands over to a newer Node where the product needs one.
import module from 'node:module';
import { cacheFolder, followLauncher, isRecentNode, relaunch } from './relaunch.js';

const { existsSync } = module.createRequire(import.meta.url)('node:fs');

const cli = new URL('../dist/cli.js', import.meta.url);

if (!existsSync(cli)) {
  console.error('error: company-agents is not built yet. In its folder, run: npm run build');
  process.exit(1);
}

if (isRecentNode()) {
  followLauncher();
  // Compiling the bundle is a good part of a short command's time.
  module.enableCompileCache(cacheFolder('compiled'));
  await import(cli.href);
} else {
  relaunch();
}
