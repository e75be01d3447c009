import { defineConfig } from 'vite';
import { ROUTE_TABLE } from '../../scripts/route-table.js';

const routeTable = {
  name: 'route-table',
  resolveId: (id) => (id === 'virtual:routes' ? '\0routes' : undefined),
  load: (id) => (id === '\0routes' ? ROUTE_TABLE : undefined),
};

export default defineConfig({
  plugins: [routeTable],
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
