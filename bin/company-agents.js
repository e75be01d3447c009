#!/usr/bin/env node
// Runs on Node 20. This folder is CommonJS, since starting the module loader is a fifth of a short command's time.
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { cacheFolder } = require('./cache.js');
const { canRunClient, runClient } = require('./client.js');

const cli = join(__dirname, '../dist/cli.js');

if (!existsSync(cli)) {
  console.error('error: company-agents is not built yet. In its folder, run: npm run build');
  process.exit(1);
}

if (process.env.COMPANY_AGENTS_LAUNCHED) require('./relaunch.js').followLauncher();

if (canRunClient(process.argv.slice(2))) {
  runClient();
} else if (require('./relaunch.js').isRecentNode()) {
  require('node:module').enableCompileCache(cacheFolder('compiled'));
  import(require('node:url').pathToFileURL(cli).href);
} else {
  require('./relaunch.js').relaunch();
}
