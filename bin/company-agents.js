#!/usr/bin/env node
// Runs on Node 20, and hands over to a newer Node where the product needs one.
import { existsSync } from 'node:fs';

const cli = new URL('../dist/cli.js', import.meta.url);

if (!existsSync(cli)) {
  console.error('error: company-agents is not built yet. In its folder, run: npm run build');
  process.exit(1);
}

const { isRecentNode, relaunch, followLauncher } = await import('./relaunch.js');
if (isRecentNode()) {
  followLauncher();
  await import(cli.href);
} else {
  relaunch();
}
