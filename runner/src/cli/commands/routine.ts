import { PRIORITIES } from '@company-agents/shared/contract/choices';
import type { Routine } from '@company-agents/shared/contract/routines';
import {
  CATCH_UP_POLICIES,
  type ScheduleSettings,
  SIGNING_SCHEMES,
  type Signing,
  scheduleSettings,
  type WebhookAddress,
  webhookSettings,
} from '@company-agents/shared/contract/triggers';
import { CONCURRENCY_POLICIES } from '@company-agents/shared/contract/workflow-definition';
import { parseTime, parseZone } from '@company-agents/shared/input/times';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, allRoutines, labeller, optionalIdOf } from '../terminal/lookups.ts';
import { dollars, isNone, textOrFile, wholeNumber } from '../terminal/options.ts';
import { fields } from '../terminal/output.ts';
import { addSwitchCommands, describeTrigger, describeWebhooks } from './trigger.ts';
import { inheritOption, type WorkOptions, withWorkOptions, workOf } from './work-options.ts';
import { addTrustCommands } from './work-trust.ts';
import { settingFacts } from './work-view.ts';
import {
  type ListOptions,
  listRuns,
  printRun,
  type RunOptions,
  runBody,
  withListOptions,
  withRunOptions,
} from './workflow-runs.ts';

interface RoutineOptions
  extends WorkOptions,
    Partial<Pick<Routine, 'title' | 'description' | 'priority' | 'concurrency'>>,
    Partial<Omit<ScheduleSettings, 'kind' | 'cronExpression'>> {
  descriptionFile?: string;
  agent?: string;
  project?: string;
  budget?: number;
  cron?: string;
  webhook?: Signing | 'none';
}

export function addCommands(program: Command): void {
  const routine = program.command('routine').description('tasks that recur, on a schedule or a webhook');
  const get = (cli: Cli, routineId: string) => cli.call('routines.get', { routineId });

  withRoutineOptions(
    routine
      .command('create')
      .description('create a routine')
      .requiredOption('--title <title>', "each task's title")
      .requiredOption('--agent <agent>', 'who does it'),
  ).action(
    action(async (cli, options: RoutineOptions & { title: string }) =>
      show(
        cli,
        await cli.call('routines.create', {
          body: { ...(await bodyOf(cli, options)), title: options.title },
        }),
      ),
    ),
  );

  withRoutineOptions(
    routine
      .command('update <routine>')
      .description('change a routine')
      .option('--title <title>', "each task's title")
      .option('--agent <agent>', 'who does it'),
  )
    .addOption(inheritOption())
    .action(
      action(async (cli, options: RoutineOptions, ref: string) => {
        const current = await get(cli, ref);
        await show(
          cli,
          await cli.call('routines.update', {
            routineId: current.id,
            body: await bodyOf(cli, options, current),
          }),
        );
      }),
    );

  routine.command('list').description('list routines').action(action(list));
  routine
    .command('show <routine>')
    .description('show a routine')
    .action(action(async (cli, _, ref: string) => show(cli, await get(cli, ref))));

  withRunOptions(routine.command('run <routine>').description('run a routine now')).action(
    action(async (cli, options: RunOptions, routineId: string) =>
      printRun(cli, await cli.call('routines.run', { routineId, body: runBody(options) }), options.wait),
    ),
  );

  withListOptions(routine.command('runs <routine>').description('list its runs, newest first')).action(
    action(async (cli, options: ListOptions, ref: string) =>
      listRuns(cli, { routineId: (await get(cli, ref)).id }, options),
    ),
  );

  addSwitchCommands(
    routine,
    'its schedules and webhooks',
    async (cli, ref) => (await get(cli, ref)).triggers,
  );

  addTrustCommands(routine, 'routine');

  routine
    .command('delete <routine>')
    .description('remove a routine and its triggers, and cancel its unfinished tasks')
    .action(
      action(async (cli, _, routineId: string) =>
        cli.print(await cli.call('routines.delete', { routineId }), () => 'Deleted.'),
      ),
    );
}

function withRoutineOptions(command: Command): Command {
  command
    .option('--description <text>', 'what to do, in full')
    .option('--description-file <file>', 'the same, from a file, or - for stdin')
    .option('--cron <expression>', 'when it runs, such as "0 9 * * 1", or none')
    .option('--timezone <zone>', "an IANA time zone (default: the company's)")
    .option('--starts-at <time>', 'not before this, such as "2027-01-04 09:00" in its time zone')
    .option('--ends-at <time>', 'not after this')
    .option('--max-runs <n>', 'stop after this many', wholeNumber)
    .addOption(
      new Option('--catch-up <policy>', 'which missed times still run (default: latest)').choices(
        CATCH_UP_POLICIES,
      ),
    )
    .addOption(new Option('--webhook <signing>', 'give it a webhook').choices([...SIGNING_SCHEMES, 'none']))
    .addOption(
      new Option('--concurrency <policy>', 'while its last task is unfinished (default: coalesce)').choices(
        CONCURRENCY_POLICIES,
      ),
    )
    .addOption(new Option('--priority <priority>', 'of its tasks (default: medium)').choices(PRIORITIES))
    .option('--project <project>', 'the project that its cost goes to')
    .option('--budget <usd>', 'the budget of each task', dollars);
  return withWorkOptions(command);
}

async function bodyOf(cli: Cli, options: RoutineOptions, current?: Routine) {
  const { title, priority, concurrency } = options;
  return {
    title,
    priority,
    concurrency,
    description: textOrFile(options.description, options.descriptionFile),
    assigneeAgentId: await optionalIdOf(cli, 'agent', options.agent),
    projectId: await optionalIdOf(cli, 'project', options.project),
    budgetUsd: options.budget,
    work: await workOf(cli, options, current?.work),
    triggers: triggersOf({ ...options, ...(await readTimes(cli, options, current)) }, current),
  };
}

/** A time with no offset is on the clocks of the routine's zone, or else the company's. */
async function readTimes(cli: Cli, { timezone, startsAt, endsAt }: RoutineOptions, current?: Routine) {
  if (!startsAt && !endsAt) return {};
  const schedule = current?.triggers.find((trigger) => trigger.kind === 'schedule');
  const zone = timezone
    ? parseZone(timezone)
    : (schedule?.timezone ?? (await cli.call('companies.get', {})).timezone);
  const read = (text: RoutineOptions['endsAt']) => text && (isNone(text) ? null : parseTime(text, zone));
  return { startsAt: read(startsAt), endsAt: read(endsAt) };
}

/** The options change a routine's first schedule and its webhooks. Whatever they do not name stays. */
function triggersOf(
  { cron, webhook, timezone, catchUp, startsAt, endsAt, maxRuns }: RoutineOptions,
  current?: Routine,
) {
  const given = Object.entries({ cronExpression: cron, timezone, catchUp, startsAt, endsAt, maxRuns }).filter(
    ([, value]) => value !== undefined,
  );
  if (!given.length && !webhook) return undefined;
  const existing = current?.triggers ?? [];
  const schedules = existing.flatMap((each) => scheduleSettings.strip().safeParse(each).data ?? []);
  const webhooks = existing.flatMap((each) => webhookSettings.strip().safeParse(each).data ?? []);
  if (given.length && !cron && !schedules.length) throw new UserError('Say when it runs with --cron.');
  if (given.length)
    schedules[0] = { ...schedules[0], kind: 'schedule', ...Object.fromEntries(given) } as ScheduleSettings;

  const kept = webhooks.filter(({ signing }) => signing === (webhook ?? signing));
  const added =
    webhook && webhook !== 'none' && !kept.length ? [{ kind: 'webhook' as const, signing: webhook }] : [];
  return [...(isNone(cron) ? [] : schedules), ...kept, ...added];
}

async function list(cli: Cli): Promise<void> {
  const routines = await allRoutines(cli);
  await cli.printTable(routines, 'No routines.', async () => {
    const agent = labeller(await allAgents(cli));
    return [
      { heading: 'routine', cell: ({ slug }) => slug },
      { heading: 'agent', cell: ({ assigneeAgentId }) => agent(assigneeAgentId) },
      { heading: 'triggers', cell: ({ triggers }) => triggers.map(describeTrigger).join('; '), width: 80 },
    ];
  });
}

function show(cli: Cli, routine: Routine & { webhooks?: WebhookAddress[] }): Promise<void> {
  return cli.print(routine, async () => {
    const agent = labeller(await allAgents(cli));
    return fields({
      Routine: `${routine.slug}: ${routine.title}`,
      Id: routine.id,
      Agent: agent(routine.assigneeAgentId),
      Triggers: routine.triggers.map(describeTrigger).join('\n') || 'none, so it runs only by hand',
      Webhooks: describeWebhooks(
        routine.webhooks ??
          routine.triggers.flatMap((each) => ('url' in each ? { ...each, triggerId: each.id } : [])),
      ),
      Concurrency: routine.concurrency,
      Budget: routine.budgetUsd !== null && formatUsd(routine.budgetUsd),
      ...settingFacts(routine.work, agent),
      Description: routine.description,
    });
  });
}
