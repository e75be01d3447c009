import { parseChoice } from '@company-agents/shared/input/values';
import { PLANS, type Plan } from '@company-agents/shared/quotas';
import { newToken } from '@company-agents/shared/tokens';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { fromReader } from '../terminal/options.ts';

interface DeployOptions {
  name: string;
  plan?: Plan;
  dryRun?: boolean;
}

export function addCommands(program: Command): void {
  program
    .command('deploy [wrangler-args...]')
    .description(
      'deploy or upgrade a control plane on your Cloudflare account; other flags go to `wrangler deploy`',
    )
    .option('--name <name>', "the Worker's name, for a second control plane in one account", 'company-agents')
    .option(
      '--plan <plan>',
      "the account's Workers plan, free or paid, for warnings of its limits (default: as before, or free)",
      fromReader((text) => parseChoice(text, PLANS)),
    )
    .option('--dry-run', 'check the bundle; this needs no account')
    .allowUnknownOption()
    .action(action(deploy));
}

async function deploy(cli: Cli, { name, plan, dryRun }: DeployOptions, more: string[]): Promise<void> {
  const given = process.env.CA_SETUP_TOKEN;
  if (given && !/^[!-~]{16,}$/.test(given)) {
    throw new UserError(
      'CA_SETUP_TOKEN must be 16 or more ASCII characters with no spaces. Unset it to have one made.',
    );
  }
  if (!/^[a-z0-9][a-z0-9-]{0,49}$/.test(name))
    throw new UserError('--name takes up to 50 lower-case letters, digits and hyphens.');
  const { uploadWorker, waitUntilMigrated } = await import('../../host/cloudflare.ts');
  const setupToken = given || newToken('ca_setup');
  const args = [
    ...(plan ? ['--var', `CLOUDFLARE_PLAN:${plan}`] : []),
    ...(dryRun ? ['--dry-run'] : []),
    ...more,
  ];
  const url = await uploadWorker({
    setupToken,
    name,
    args,
    output: cli.json ? process.stderr : process.stdout,
  });
  if (args.includes('--dry-run'))
    return cli.print(
      { url: null, setupToken: null },
      () => 'The bundle is fit to deploy. Nothing was uploaded.',
    );

  // Said before the wait, so that a token is never set without being shown.
  await cli.print(
    { url: url ?? null, setupToken: given ? null : setupToken },
    () =>
      `\nConnect the first machine, and try the control plane, with:\n\n  company-agents connect ${url ?? 'URL'} --setup-token ${given ? '"$CA_SETUP_TOKEN"' : setupToken}\n  company-agents doctor --control-plane\n\nTo bring the companies that a laptop has already, put \`share\` in place of \`connect\`.\n`,
  );
  if (!url) return cli.note('Wrangler named no address. The first request will migrate the database.');
  await waitUntilMigrated(url);
  cli.note(`The control plane is up at ${url}, and its database is migrated.`);
}
