import { defineConfig } from 'drizzle-kit';

export default defineConfig({
  dialect: 'sqlite',
  driver: 'durable-sqlite',
  schema: [
    './control-plane/src/company/kernel/audit-tables.ts',
    './control-plane/src/company/store/tables/*.ts',
  ],
  out: './migrations/company',
  casing: 'snake_case',
});
