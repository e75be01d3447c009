import type { Company } from '@company-agents/shared/contract/companies';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { plural } from '@company-agents/shared/text';
import type { Command } from 'commander';
import { defaultCompany, setDefaultCompany } from '../../base/default-company.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { dollars, isNone, seconds, wholeNumber } from '../terminal/options.ts';
import { ago, fields, printable } from '../terminal/output.ts';
import { addDeleteCommand } from './company-delete.ts';
import { addExportCommand } from './export.ts';
import { addImportCommand } from './import.ts';

interface CompanyOptions {
  name?: string;
  description?: string;
  goal?: string[];
  timezone?: string;
  leaseTtl?: number;
  maxAttempts?: number;
  retryBackoff?: number;
  maxRounds?: number;
}

export function addCommands(program: Command): void {
  const company = program.command('company').description('create and change companies');

  withCompanyOptions(company.command('create').description('create a company'))
    .requiredOption('--name <name>', 'its name')
    .option('--budget <usd>', 'its monthly cap', dollars)
    .action(action(create));

  addImportCommand(company);
  addExportCommand(company);
  addDeleteCommand(company);

  company.command('list').description('list the companies that this machine belongs to').action(action(list));

  company
    .command('use <company>')
    .description('make it the one that commands on this machine mean, or `none`')
    .action(action(use));

  company
    .command('show')
    .description('show a company and its settings')
    .action(action(async (cli) => show(cli, await cli.call('companies.get', {}))));

  withCompanyOptions(company.command('update').description('change a company'))
    .option('--name <name>', 'its name')
    .action(
      action(async (cli, options: CompanyOptions) =>
        show(cli, await cli.call('companies.update', { body: bodyOf(options) })),
      ),
    );
}

function withCompanyOptions(command: Command): Command {
  return command
    .option('--description <text>', 'what it does')
    .option('--goal <text...>', 'the goals that every agent is told of')
    .option('--timezone <zone>', 'the IANA zone in which its budget days and months turn (default: UTC)')
    .option('--lease-ttl <time>', 'how long a silent machine keeps its tasks (default: 30s)', seconds)
    .option(
      '--max-attempts <n>',
      'how often a task that crashes or times out is tried (default: 3)',
      wholeNumber,
    )
    .option('--retry-backoff <time>', 'the wait before a second attempt (default: 1s)', seconds)
    .option(
      '--max-rounds <n>',
      'how often a failed check or a review sends work back to its agent (default: 3)',
      wholeNumber,
    );
}

function bodyOf(options: CompanyOptions) {
  const { name, description, goal, timezone, leaseTtl, maxAttempts, retryBackoff, maxRounds } = options;
  const settings = { leaseTtlSec: leaseTtl, maxAttempts, retryBackoffSec: retryBackoff, maxRounds };
  const changed = Object.values(settings).some((value) => value !== undefined);
  return { name, description, goals: goal, timezone, settings: changed ? settings : undefined };
}

async function create(cli: Cli, options: CompanyOptions & { name: string; budget?: number }): Promise<void> {
  const body = { ...bodyOf(options), name: options.name, budgetUsd: options.budget };
  await show(cli, await cli.call('companies.create', { body }));
}

async function use(cli: Cli, _: object, ref: string): Promise<void> {
  setDefaultCompany(cli.home, isNone(ref) ? null : await cli.selectCompany(ref));
  const company = isNone(ref) ? null : await cli.call('companies.get', {});
  await cli.print(company, () =>
    company ? printable(`Commands now go to ${company.name}.`) : 'No company is the default.',
  );
  if (process.env.COMPANY_AGENTS_COMPANY) cli.warn('COMPANY_AGENTS_COMPANY is set here, and comes first.');
}

async function list(cli: Cli): Promise<void> {
  const companies = await cli.call('companies.list', {});
  await cli.printTable(
    companies,
    'No companies yet. Create one with: company-agents company create --name NAME',
    [
      { heading: 'name', cell: ({ name }) => name },
      { heading: 'default', cell: ({ id }) => id === defaultCompany(cli.home) && 'yes' },
      { heading: 'your role', cell: ({ role }) => role },
      { heading: 'created', cell: ({ createdAt }) => ago(createdAt) },
      { heading: 'id', cell: ({ id }) => id },
    ],
  );
}

function show(cli: Cli, company: Company): Promise<void> {
  const { settings } = company;
  return cli.print(company, () =>
    fields({
      Company: company.name,
      Id: company.id,
      Description: company.description,
      Goals: company.goals.join('\n'),
      Budget: company.budgetUsd === null ? 'no monthly cap' : `${formatUsd(company.budgetUsd)} a month`,
      'Task budget': formatUsd(settings.taskBudgetUsd),
      'Time zone': company.timezone,
      Leases: `${settings.leaseTtlSec} s, up to ${plural(settings.maxAttempts, 'attempt')}`,
      Rework: `up to ${plural(settings.maxRounds, 'round')}`,
    }),
  );
}
