import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { deployedUrl, waitUntilMigrated } from '../../../runner/src/host/cloudflare.ts';
import { newMachine, newPlane } from '../../support/fixtures.ts';
import { BIN } from '../../support/machine.ts';

function deploy({ env }, token, ...args) {
  // With no banner, Wrangler does not look for updates.
  const offline = { WRANGLER_HIDE_BANNER: 'true', WRANGLER_SEND_METRICS: 'false', CA_SETUP_TOKEN: token };
  return promisify(execFile)(process.execPath, [BIN, 'deploy', '--dry-run', ...args], {
    env: { ...env, ...offline },
  });
}

test("wrangler's dry run accepts the Worker alone, with its bindings and a hidden setup token", async () => {
  const machine = newMachine();
  const out = join(machine.dir, 'out');
  const { stdout, stderr } = await deploy(
    machine,
    'a-token-that-stays-hidden',
    '--outdir',
    out,
    '--plan',
    'Paid',
  );

  expect(stdout).toMatch(/env\.COMPANY \(Company\) +Durable Object/);
  expect(stdout).toMatch(/env\.DIRECTORY \(company-agents-directory\) +D1 Database/);
  expect(stdout).toContain('env.SETUP_TOKEN');
  expect(stdout).toContain('env.CLOUDFLARE_PLAN');
  expect(stderr).not.toMatch(/WARNING/);
  expect(stdout).not.toContain('a-token-that-stays-hidden');
  expect(readdirSync(out).filter((name) => name !== 'README.md')).toEqual(['worker.js']);
  // The smallest limit that Cloudflare has documented, on the free plan.
  expect(gzipSync(readFileSync(join(out, 'worker.js'))).length).toBeLessThan(3_000_000);
  expect(readdirSync(machine.env.TMPDIR).filter((name) => name.includes('deploy'))).toEqual([]);
  await expect(deploy(machine, 'short')).rejects.toThrow(/16 or more/);
});

test("a deploy finds the Worker's address, and waits until it has migrated", async () => {
  const output = (...targets) =>
    `{"type":"wrangler-session"}\n${JSON.stringify({ type: 'deploy', targets })}\n`;
  expect(deployedUrl(output('https://a.b.workers.dev'))).toBe('https://a.b.workers.dev');
  expect(deployedUrl(output('agents.example.com (custom domain)'))).toBe('https://agents.example.com');
  expect(deployedUrl(output())).toBeUndefined();

  const { url } = await newPlane();
  await waitUntilMigrated(url);
  await expect(waitUntilMigrated(`${url}/elsewhere`, 0)).rejects.toThrow(/HTTP 404/);
});
