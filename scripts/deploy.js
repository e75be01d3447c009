// Deploys `dist/worker.js` to Cloudflare with its setup token, and has it migrate its database.
// Arguments go to `wrangler deploy`.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const ROOT = join(import.meta.dirname, '..');
/** A new workers.dev name can take a while to resolve. */
const READY_MS = 120_000;

async function deploy(args) {
  const given = process.env.CA_SETUP_TOKEN;
  if (given && !/^[!-~]{16,}$/.test(given)) {
    throw new Error(
      'CA_SETUP_TOKEN must be 16 or more ASCII characters with no spaces. Unset it to have one made.',
    );
  }
  const token = given || `ca_setup_${randomBytes(32).toString('base64url')}`;
  const output = runWrangler(token, args);
  if (args.includes('--dry-run')) return console.log('The bundle is fit to deploy. Nothing was uploaded.');

  const url = deployedUrl(output);
  // Said before the wait, so that a token is never set without being shown.
  const shown = given ? '"$CA_SETUP_TOKEN"' : token;
  console.log(
    `\nConnect the first machine with:\n\n  company-agents connect ${url ?? 'URL'} --setup-token ${shown}\n`,
  );
  console.log('To bring the companies that a laptop has already, put `share` in place of `connect`.\n');
  if (!url) return console.log('Wrangler named no address. The first request will migrate the database.');
  await waitUntilMigrated(url);
  console.log(`The control plane is up at ${url}, and its database is migrated.`);
}

/** The token goes up with the code, by way of a private file: never in argv, and never a moment late. */
function runWrangler(token, args) {
  const folder = mkdtempSync(join(tmpdir(), 'company-agents-deploy-'));
  const [secrets, output] = [join(folder, 'secrets.json'), join(folder, 'output.jsonl')];
  try {
    writeFileSync(secrets, JSON.stringify({ SETUP_TOKEN: token }), { mode: 0o600 });
    const wrangler = join(ROOT, 'node_modules/wrangler/bin/wrangler.js');
    const { status } = spawnSync(process.execPath, [wrangler, 'deploy', '--secrets-file', secrets, ...args], {
      cwd: ROOT,
      stdio: 'inherit',
      env: { ...process.env, WRANGLER_OUTPUT_FILE_PATH: output },
    });
    if (status !== 0) throw new Error('wrangler deploy failed, for the reason above.');
    return existsSync(output) ? readFileSync(output, 'utf8') : '';
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The Worker's address, from the JSON lines that Wrangler writes to WRANGLER_OUTPUT_FILE_PATH. */
export function deployedUrl(output) {
  const entries = output
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const targets = entries.findLast(({ type }) => type === 'deploy')?.targets ?? [];
  const domain = targets.map((target) => target.match(/^(\S+) \(custom domain/)?.[1]).find(Boolean);
  return domain ? `https://${domain}` : targets.find((target) => target.startsWith('https://'));
}

/** The Worker answers /healthz only once it has applied its D1 migrations. */
export async function waitUntilMigrated(url, timeoutMs = READY_MS) {
  for (const deadline = Date.now() + timeoutMs; ; await sleep(1000)) {
    const problem = await fetch(`${url}/healthz`, { signal: AbortSignal.timeout(10_000) })
      .then(async (answer) => (answer.ok && (await answer.json()).ok ? null : `HTTP ${answer.status}`))
      .catch((error) => error.cause?.message ?? error.message);
    if (problem === null) return;
    if (Date.now() >= deadline) throw new Error(`It is deployed, but ${url}/healthz is not well: ${problem}`);
  }
}

if (import.meta.main) {
  await deploy(process.argv.slice(2).filter((arg) => arg !== '--')).catch((error) => {
    console.error(`error: ${error.message}`);
    process.exitCode = 1;
  });
}
