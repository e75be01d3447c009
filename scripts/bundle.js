// Builds `dist/`: the Worker that is both embedded and deployed, and the runner's programs.

import { globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { build } from 'esbuild';
import { parse } from 'smol-toml';
import { bundleClient } from './bundle-client.js';
import { bundleDashboard } from './bundle-dashboard.js';
import { ROUTE_TABLE } from './route-table.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
/** zod's entry point drags in its messages in some fifty languages, which every command would then load. */
const englishOnly = {
  name: 'english-only',
  setup({ onLoad }) {
    onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

/** To import a built-in module, Node evaluates every lazy export, and so `node:http` alone loads all of undici. */
const requireBuiltins = {
  name: 'require-builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) =>
      kind === 'import-statement' && isBuiltin(path)
        ? { path: path.replace(/^(node:)?/, 'node:'), namespace: 'builtin', sideEffects: false }
        : undefined,
    );
    onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};

const routeTable = {
  name: 'route-table',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^virtual:routes$/ }, ({ path }) => ({ path, namespace: 'routes' }));
    onLoad({ filter: /./, namespace: 'routes' }, () => ({ contents: ROUTE_TABLE }));
  },
};

/** What Node 20 lacks. The client bundle runs there, and so may the SDK in an adapter's own tests. */
const FOR_NODE_20 = `
Map.groupBy ??= (items, keyOf) => [...items].reduce((groups, item, index) => { const key = keyOf(item, index); groups.get(key)?.push(item) ?? groups.set(key, [item]); return groups; }, new Map());
Set.prototype.union ??= function (other) { return new Set([...this, ...other]); };
Promise.withResolvers ??= () => { const made = {}; made.promise = new Promise((resolve, reject) => Object.assign(made, { resolve, reject })); return made; };`;

/** Starts every chunk, since any may be loaded first. */
const PRELUDE = `import { createRequire as __createRequire } from 'node:module';
const require = __createRequire(import.meta.url);${FOR_NODE_20}`;

const common = {
  plugins: [englishOnly],
  bundle: true,
  format: 'esm',
  target: 'es2024',
  logLevel: 'warning',
  legalComments: 'eof',
  // Source is parsed at each start, and held in memory. Names are kept, so that a stack trace can be read.
  minifyWhitespace: true,
  lineLimit: 200,
};

const forNode = {
  platform: 'node',
  mainFields: ['module', 'main'],
  external: Object.keys(manifest.dependencies),
};

for (const path of globSync('dist/*', { exclude: ['dist/dashboard'] })) rmSync(path, { recursive: true });

await Promise.all([
  bundleDashboard(),
  bundleClient({ ...common, ...forNode, plugins: [englishOnly, routeTable], prelude: FOR_NODE_20 }),
  build({
    ...common,
    entryPoints: ['control-plane/src/worker.ts'],
    outfile: 'dist/worker.js',
    conditions: ['workerd', 'worker'],
    external: ['cloudflare:*', 'node:*'],
    loader: { '.sql': 'text' },
  }),
  build({
    ...common,
    entryPoints: {
      cli: 'runner/src/cli/main.ts',
      sdk: 'runner/src/adapters/sdk/index.ts',
      'sdk-testing': 'runner/src/adapters/testing/index.ts',
      watchdog: 'runner/src/host/processes/watchdog.ts',
      'sandbox-bridge': 'runner/src/host/sandbox/bridge.ts',
      'readable-worker': 'runner/src/equipment/services/web/readable-worker.ts',
      'example-agent': 'runner/src/adapters/example/agent.ts',
    },
    outdir: 'dist',
    ...forNode,
    plugins: [englishOnly, requireBuiltins, routeTable],
    // Each command loads only the chunks that it needs.
    splitting: true,
    banner: { js: PRELUDE },
  }),
]);

// The embedded control plane gets the bindings and runtime settings that a deployed one does.
const wrangler = parse(readFileSync('wrangler.toml', 'utf8'));
const embedded = {
  compatibilityDate: wrangler.compatibility_date,
  compatibilityFlags: wrangler.compatibility_flags,
  d1Databases: Object.fromEntries(wrangler.d1_databases.map((d1) => [d1.binding, d1.database_name])),
  durableObjects: Object.fromEntries(
    wrangler.durable_objects.bindings.map((object) => [
      object.name,
      { className: object.class_name, useSQLite: true },
    ]),
  ),
};
writeFileSync('dist/worker.json', JSON.stringify(embedded));
