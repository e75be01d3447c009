import { cloudflareTest } from '@cloudflare/vitest-plugin';
import { defineConfig } from 'vitest/config';

const { SEED, FIRST_SEED, HISTORIES, INVARIANTS } = process.env;

export default defineConfig({
  test: {
    // Tests wait for conditions. These limits only end one that would otherwise hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 50 } },
    // End-to-end tests spend much of their time waiting on other processes.
    maxWorkers: 3,
    projects: [
      {
        extends: true,
        test: { name: 'unit', isolate: false, include: ['{shared,runner}/src/**/*.test.ts'] },
      },
      {
        extends: true,
        plugins: [
          cloudflareTest({ main: 'control-plane/src/worker.ts', wrangler: { configPath: 'wrangler.toml' } }),
        ],
        test: {
          name: 'workerd',
          isolate: false,
          include: ['control-plane/src/**/*.test.ts', 'test/simulation/*.test.ts'],
          // Tests inside workerd cannot read this process's environment.
          provide: { simulation: { SEED, FIRST_SEED, HISTORIES, INVARIANTS } },
        },
      },
      // It installs its CLI on first use. `npm run test:runtimes` runs the other runtimes too.
      { extends: true, test: { name: 'runtimes', include: ['test/runtimes/codex.test.ts'] } },
      {
        extends: true,
        test: { name: 'e2e', isolate: false, include: ['test/{e2e,faults,homes}/**/*.test.ts'] },
      },
    ],
  },
});
