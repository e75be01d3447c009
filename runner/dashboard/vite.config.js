import { defineConfig } from 'vite';
import { routeEntries } from '../../shared/src/api/routes.ts';

/** The route table without its schemas, so that the app has every path and none of zod. */
function routeTable() {
  const table = routeEntries
    .filter(([, route]) => !route.direct)
    .map(([name, { method, path, access }]) => [name, { method, path, access }]);
  return {
    name: 'route-table',
    resolveId: (id) => (id === 'virtual:routes' ? '\0routes' : undefined),
    load: (id) =>
      id === '\0routes' ? `export default ${JSON.stringify(Object.fromEntries(table))}` : undefined,
  };
}

export default defineConfig({
  plugins: [routeTable()],
  logLevel: 'error',
  build: {
    outDir: '../../dist/dashboard',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    // Lets the app share helpers, such as `formatUsd`, whose modules also declare schemas.
    rolldownOptions: { treeshake: { manualPureFunctions: ['z'] } },
  },
});
