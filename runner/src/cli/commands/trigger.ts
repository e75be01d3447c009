import { readAll } from '@company-agents/shared/contract/paging';
import {
  DELIVERY_STATUSES,
  type Delivery,
  type Trigger,
  type WebhookAddress,
} from '@company-agents/shared/contract/triggers';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allRoutines, allWorkflows, labeller } from '../terminal/lookups.ts';
import { limitOption, readTextFile, seconds } from '../terminal/options.ts';
import { ago, formatCount, printable, shortId, showValue } from '../terminal/output.ts';

export function addCommands(program: Command): void {
  const trigger = program
    .command('trigger')
    .description('schedules and webhooks; a trigger goes by its id, or by its workflow or routine');

  trigger.command('list').description('list schedules and webhooks').action(action(list));

  addSwitchCommands(trigger, 'a trigger', async (cli, ref) => [await findTrigger(cli, ref)]);

  trigger
    .command('rotate-secret <trigger>')
    .description('give a webhook a new secret')
    .option('--secret-file <file>', 'use the secret that the sender issued, from a file, or - for stdin')
    .option('--grace <time>', 'how long the old secret still works (default: 24h)', seconds)
    .action(action(rotate));

  trigger
    .command('deliveries [trigger]')
    .description('the log of webhook deliveries, newest first')
    .addOption(new Option('--status <status>', 'only those with this status').choices(DELIVERY_STATUSES))
    .addOption(limitOption())
    .action(action(deliveries));

  trigger
    .command('body <run>')
    .description('print the webhook body that started a workflow run')
    .action(
      action(async (cli, _, workflowRunId: string) => {
        const { body } = await cli.call('workflowRuns.delivery', { workflowRunId });
        await cli.print(body, () => printable(showValue(body)));
      }),
    );
}

export function describeTrigger(trigger: Trigger): string {
  const off = trigger.enabled ? '' : ' (off)';
  if (trigger.kind === 'webhook') return `${trigger.signing} webhook${off}`;
  const next = trigger.nextRunAt
    ? `, next at ${trigger.nextRunAt.replace(':00.000Z', 'Z')}`
    : off || ' (ended)';
  return `${trigger.cronExpression}${trigger.timezone ? ` in ${trigger.timezone}` : ''}${next}`;
}

export function describeWebhooks(webhooks: WebhookAddress[]): string {
  const lines = webhooks.flatMap(({ triggerId, signing, url, secret }) => {
    const issuesItsOwn = signing === 'stripe' || signing === 'slack';
    const hint = issuesItsOwn
      ? `Set the secret that ${signing} gives you: company-agents trigger rotate-secret ${shortId(triggerId)} --secret-file - --grace 0`
      : `Secret, shown only now: ${secret}`;
    return [`${signing}: ${url}`, ...(secret ? [hint] : [])];
  });
  return lines.join('\n');
}

/** Adds `pause` and `resume`, for the triggers that `find` makes of their argument. */
export function addSwitchCommands(
  parent: Command,
  what: string,
  find: (cli: Cli, ref: string) => Promise<Trigger[]>,
): void {
  for (const [verb, enabled] of Object.entries({ pause: false, resume: true })) {
    parent
      .command(`${verb} <${parent.name()}>`)
      .description(`turn ${what} ${enabled ? 'on' : 'off'}`)
      .action(action(async (cli, _, ref: string) => switchTriggers(cli, await find(cli, ref), enabled)));
  }
}

async function switchTriggers(cli: Cli, triggers: Trigger[], enabled: boolean): Promise<void> {
  const changed: Trigger[] = [];
  for (const { id } of triggers)
    changed.push(await cli.call('triggers.update', { triggerId: id, body: { enabled } }));
  await cli.print(changed, () => changed.map(describeTrigger).join('\n') || 'It has no schedule or webhook.');
}

const allOwners = async (cli: Cli) => [...(await allWorkflows(cli)), ...(await allRoutines(cli))];

async function findTrigger(cli: Cli, ref: string, kind?: Trigger['kind']): Promise<Trigger> {
  const named = (await allOwners(cli)).flatMap(({ id, slug, triggers }) =>
    triggers.filter(
      (trigger) =>
        slug === ref.toLowerCase() || id === ref || (ref.length >= 4 && trigger.id.startsWith(ref)),
    ),
  );
  const [found, ...others] = named.filter((trigger) => trigger.kind === (kind ?? trigger.kind));
  if (!found)
    throw new UserError(
      `There is no ${kind ?? 'trigger'} "${ref}". To list them, run: company-agents trigger list`,
    );
  if (!others.length) return found;
  throw new UserError(
    `"${ref}" names several triggers. Use an id: ${[found, ...others].map(({ id }) => shortId(id)).join(', ')}`,
  );
}

async function list(cli: Cli): Promise<void> {
  const triggers = await readAll((query) => cli.call('triggers.list', { query }));
  await cli.printTable(triggers, 'No triggers.', async () => {
    const owner = labeller((await allOwners(cli)).map(({ id, slug }) => ({ id, name: slug })));
    return [
      { heading: 'trigger', cell: ({ id }) => shortId(id) },
      { heading: 'of', cell: ({ workflowId, routineId }) => owner(workflowId ?? routineId) },
      { heading: 'what', cell: describeTrigger, width: 80 },
      { heading: 'fired', cell: ({ firedCount }) => formatCount(firedCount), numeric: true },
      { heading: 'last', cell: ({ lastFiredAt }) => ago(lastFiredAt) },
      { heading: 'address', cell: (trigger) => 'url' in trigger && trigger.url, width: 400 },
    ];
  });
}

async function rotate(
  cli: Cli,
  { secretFile, grace }: { secretFile?: string; grace?: number },
  ref: string,
): Promise<void> {
  const { id: triggerId } = await findTrigger(cli, ref, 'webhook');
  const secret = secretFile === undefined ? undefined : readTextFile(secretFile).trim();
  const address = await cli.call('triggers.rotateSecret', { triggerId, body: { secret, graceSec: grace } });
  await cli.print(address, () =>
    secret ? `Set the secret of ${address.url}` : `New secret, shown only now: ${address.secret}`,
  );
}

async function deliveries(
  cli: Cli,
  { status, limit }: { status?: Delivery['status']; limit?: number },
  ref?: string,
): Promise<void> {
  const triggerId = ref && (await findTrigger(cli, ref, 'webhook')).id;
  const log = await cli.readRows(limit, (page) =>
    cli.call('deliveries.list', { query: { ...page, triggerId, status } }),
  );
  await cli.printTable(log, 'No deliveries.', [
    { heading: 'came', cell: ({ createdAt }) => ago(createdAt) },
    { heading: 'trigger', cell: (delivery) => shortId(delivery.triggerId) },
    { heading: 'status', cell: (delivery) => delivery.status },
    { heading: 'event', cell: ({ event }) => event },
    { heading: "sender's id", cell: ({ externalId }) => externalId, width: 36 },
    { heading: 'run', cell: ({ workflowRunId }) => workflowRunId && shortId(workflowRunId) },
    { heading: 'why', cell: ({ reason }) => reason, width: 80 },
  ]);
}
