import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  COLLISION_STRATEGIES,
  type ImportRequest,
  PARTS,
  type PackageSource,
} from '@company-agents/shared/contract/packages';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { isGitAddress } from '../../packages/sources/address.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { commaList } from '../terminal/options.ts';
import { describePreview, describeResult } from './import-view.ts';

export interface ImportOptions {
  target?: 'new' | 'existing';
  companyId?: string;
  newCompanyName?: string;
  include?: ImportRequest['include'];
  agents?: string[];
  collision?: ImportRequest['collisionStrategy'];
  adapter?: string;
  reportsTo?: string;
  ref?: string;
  dryRun?: boolean;
  yes?: boolean;
}

export function addImportCommand(company: Command): void {
  const command = company
    .command('import <source>')
    .description('import a package from a folder, a zip, a git URL, a GitHub address or owner/repo[/folder]');
  withImportOptions(command).action(
    action((cli, options: ImportOptions, source: string) =>
      runImport(cli, options, sourceOf(source, options.ref)),
    ),
  );
}

export function withImportOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--target <mode>',
        'where it goes (default: existing if a company is named, else new)',
      ).choices(['new', 'existing']),
    )
    .option('--company-id <company>', 'the company to merge it into')
    .option('--new-company-name <name>', "a name for the new company, in place of the package's")
    .option('--include <parts>', `any of ${PARTS.join(', ')} (default: all)`, partList)
    .option('--agents <slugs>', 'only these agents (default: all)', commaList)
    .addOption(
      new Option('--collision <mode>', 'what to do when a slug is taken')
        .choices(COLLISION_STRATEGIES)
        .default('rename'),
    )
    .option('--adapter <adapter>', 'run every agent on this adapter, whatever the package says')
    .option('--reports-to <agent>', "in an existing company, the manager of the package's top agents")
    .option('--ref <ref>', 'a branch, tag or commit of a git source')
    .option('--dry-run', 'show what would be done, and do nothing')
    .option('-y, --yes', 'import without asking');
}

export function partList(text: string, earlier?: object): ImportRequest['include'] {
  const parts = commaList(text.toLowerCase()).flatMap((part): readonly string[] =>
    part === 'all' ? PARTS : [part],
  );
  if (!parts.length || parts.some((part) => !PARTS.some((known) => known === part)))
    throw new InvalidArgumentError(`Give all, or any of ${PARTS.join(', ')}, with commas between.`);
  return { ...earlier, ...Object.fromEntries(parts.map((part) => [part, true])) };
}

/** What is on disk comes first, since `owner/repo` is also a relative path. */
export function sourceOf(
  text: string,
  ref?: string,
): Extract<PackageSource, { type: 'path' | 'git' | 'github' }> {
  if (existsSync(text)) {
    const path = resolve(text);
    return ref ? { type: 'git', url: `file://${path}`, ref } : { type: 'path', path };
  }
  if (isGitAddress(text)) return { type: 'git', url: text, ref };
  throw new UserError(`There is no folder ${text}, and it is not a git URL or owner/repository.`);
}

export async function runImport(cli: Cli, options: ImportOptions, source: PackageSource): Promise<void> {
  const { include, agents = ['all'], collision, adapter, reportsTo } = options;
  const body = {
    source,
    target: await targetOf(cli, options),
    include,
    agents: agents.join() === 'all' ? ('all' as const) : agents,
    collisionStrategy: collision,
    adapterType: adapter,
    reportsTo,
  };
  const preview = (more = {}) => cli.call('imports.previewNew', { body: { ...body, ...more } });
  if (options.dryRun) {
    const plan = await preview();
    return cli.print(plan, () => `${describePreview(plan)}\n\nNothing was imported.`);
  }
  const asks = !options.yes && !cli.json;
  if (asks && !(process.stdin.isTTY && process.stdout.isTTY))
    throw new UserError('There is no terminal to ask on. Look with --dry-run, then import with --yes.');
  const chosen = asks && (await (await import('./import-picker.ts')).pick(preview));
  const result = await cli.call('imports.applyNew', { body: { ...body, ...chosen } });
  await cli.print(result, () => describeResult(result));
}

async function targetOf(
  cli: Cli,
  { target, companyId, newCompanyName }: ImportOptions,
): Promise<ImportRequest['target']> {
  const mode = target ?? (companyId || (cli.namesCompany && !newCompanyName) ? 'existing' : 'new');
  if (mode === 'new' && companyId) throw new UserError('--company-id goes with --target existing.');
  if (mode === 'new') return { mode: 'new_company', newCompanyName };
  if (newCompanyName) throw new UserError('--new-company-name goes with --target new.');
  return {
    mode: 'existing_company',
    companyId: await (companyId ? cli.selectCompany(companyId) : cli.companyId()),
  };
}
