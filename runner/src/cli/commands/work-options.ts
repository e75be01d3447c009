import { LANDINGS } from '@company-agents/shared/contract/choices';
import type { WorkSettings } from '@company-agents/shared/contract/work';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import type { Cli } from '../terminal/cli.ts';
import { isNone, listOrNone, noneAsNull, orNone, seconds } from '../terminal/options.ts';

export interface WorkOptions {
  repo?: string;
  base?: string;
  setup?: string;
  check?: string;
  checkTimeout?: number | 'none';
  reviewer?: string;
  protect?: string[];
  land?: (typeof LANDINGS)[number] | 'none';
}

/** The options that say how work is done on a repository, for a project, a task or a routine. */
export function withWorkOptions(command: Command): Command {
  return command
    .optionsGroup('Work on a repository (none lifts a setting):')
    .option('--repo <address>', 'a git URL, owner/name on GitHub, or a path such as . to a checkout')
    .option('--base <branch>', "the branch that work starts from (default: the remote's HEAD)")
    .option('--setup <command>', 'runs once in each new workspace, before the agent')
    .option('--check <command>', 'must exit 0 before review and landing')
    .option('--check-timeout <time>', 'how long the check may take, such as 10m', orNone(seconds))
    .option('--reviewer <agent>', 'an agent, or person, who must approve before landing')
    .option('--protect <patterns>', "paths whose change needs a person's review; repeatable", listOrNone)
    .addOption(
      new Option('--land <how>', 'leave a branch (the default), open a pull request, or merge').choices([
        ...LANDINGS,
        'none',
      ]),
    )
    .optionsGroup('Options:');
}

/** The `work` of a request. It is left out when no option was given, so that nothing changes. */
export async function workOf(cli: Cli, options: WorkOptions): Promise<WorkSettings | undefined> {
  const { repo, checkTimeout, protect, land } = options;
  const text = (key: 'base' | 'setup' | 'check' | 'reviewer') => {
    if (options[key]?.trim() === '') throw new UserError(`--${key} cannot be empty. To lift it, give none.`);
    return noneAsNull(options[key]);
  };
  const work: WorkSettings = {
    base: text('base'),
    setup: text('setup'),
    check: text('check'),
    reviewer: text('reviewer'),
    checkTimeoutSec: typeof checkTimeout === 'number' ? Math.ceil(checkTimeout) : checkTimeout && null,
    protectedPaths: protect?.length === 0 ? null : protect,
    land: land === 'none' ? null : land,
  };
  if (isNone(repo)) work.repository = null;
  else if (repo !== undefined) {
    const { readRepository, warnOfLocalWork } = await import('./repository-address.ts');
    work.repository = await readRepository(cli, repo);
    await warnOfLocalWork(cli, work.repository, land === 'pr' || land === 'merge');
  }
  return Object.values(work).some((value) => value !== undefined) ? work : undefined;
}
