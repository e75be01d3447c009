import { LANDINGS } from '@company-agents/shared/contract/choices';
import type { WorkSetting, WorkSpec } from '@company-agents/shared/contract/work';
import { parseChoice } from '@company-agents/shared/input/values';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import type { Cli } from '../terminal/cli.ts';
import { allProjects } from '../terminal/lookups.ts';
import {
  commaList,
  fromReader,
  isNone,
  listOrNone,
  noneAsNull,
  orNone,
  seconds,
} from '../terminal/options.ts';

const GROUP = 'Work on a repository (none lifts a setting):';

export interface WorkOptions {
  repo?: string;
  base?: string;
  setup?: string;
  check?: string;
  checkTimeout?: number | 'none';
  reviewer?: string;
  protect?: string[];
  land?: (typeof LANDINGS)[number] | 'none';
  inherit?: WorkSetting[];
}

const SETTING_OF_FLAG = {
  repo: 'repository',
  base: 'base',
  setup: 'setup',
  check: 'check',
  'check-timeout': 'checkTimeoutSec',
  reviewer: 'reviewer',
  protect: 'protectedPaths',
  land: 'land',
} as const satisfies Record<string, WorkSetting>;

/** For a change to a task or a routine. */
export function inheritOption(): Option {
  const flags = Object.keys(SETTING_OF_FLAG) as (keyof typeof SETTING_OF_FLAG)[];
  const read = fromReader((word) => SETTING_OF_FLAG[parseChoice(word, flags)]);
  return new Option('--inherit <settings>', `go back to the project's: any of ${flags.join(', ')}`)
    .helpGroup(GROUP)
    .argParser((text, earlier: WorkSetting[] = []) => [...earlier, ...commaList(text).map(read)]);
}

/** The options that say how work is done on a repository, for a project, a task or a routine. */
export function withWorkOptions(command: Command): Command {
  return command
    .optionsGroup(GROUP)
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

/**
 * The `work` of a request. It is left out when no option was given, so that nothing changes.
 * `current` is that of the record which is being changed.
 */
export async function workOf(
  cli: Cli,
  options: WorkOptions & { project?: string },
  current?: WorkSpec | null,
): Promise<WorkSpec | undefined> {
  const { repo, checkTimeout, protect, land, inherit } = options;
  const text = (key: 'base' | 'setup' | 'check' | 'reviewer') => {
    if (options[key]?.trim() === '') throw new UserError(`--${key} cannot be empty. To lift it, give none.`);
    return noneAsNull(options[key]);
  };
  const work: WorkSpec = {
    base: text('base'),
    setup: text('setup'),
    check: text('check'),
    reviewer: text('reviewer'),
    checkTimeoutSec: typeof checkTimeout === 'number' ? Math.ceil(checkTimeout) : checkTimeout && null,
    protectedPaths: protect?.length === 0 ? null : protect,
    land: land === 'none' ? null : land,
    ...(inherit && { inherit }),
  };
  if (isNone(repo)) work.repository = null;
  else if (repo !== undefined)
    work.repository = await (await import('./repository-address.ts')).readRepository(cli, repo);
  if (work.repository !== null && (work.repository || work.base || work.land || work.protectedPaths)) {
    const { fromRoot, warnOfSettings } = await import('./work-warnings.ts');
    const spec =
      options.project && !isNone(options.project)
        ? pickByName(await allProjects(cli), options.project, 'project').work
        : current;
    const kept = { land: spec?.land, repository: spec?.checkout?.path ?? spec?.repository };
    const repository = work.repository ?? kept.repository;
    work.protectedPaths &&= await Promise.all(work.protectedPaths.map((path) => fromRoot(path, repository)));
    await warnOfSettings(cli, work, kept);
  }
  return Object.values(work).some((value) => value !== undefined) ? work : undefined;
}
