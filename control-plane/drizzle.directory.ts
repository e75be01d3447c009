import { defineConfig } from 'drizzle-kit';

export default defineConfig({
  dialect: 'sqlite',
  // This driver also writes `migrations.js`, through which the Worker migrates D1 itself.
  driver: 'durable-sqlite',
  schema: './control-plane/src/directory/tables.ts',
  out: './migrations/directory',
  casing: 'snake_case',
});
