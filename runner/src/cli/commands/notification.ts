import { setTimeout as sleep } from 'node:timers/promises';
import { INBOX_EVENTS } from '@company-agents/shared/contract/notifications';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { commaList, limitOption } from '../terminal/options.ts';
import { ago, duration, fields, shortId } from '../terminal/output.ts';

const TEST_WAIT_MS = 90_000;
const TEST_POLL_MS = 200;

export function addCommands(program: Command): void {
  const notification = program.command('notification').description('signed outgoing webhooks');
  notification
    .command('create <url>')
    .description('send events to a URL, and print its signing secret')
    .option('--events <list>', `audit actions, kind.* or * (default: ${INBOX_EVENTS.join(',')})`, commaList)
    .action(action(create));
  notification.command('list').description('list outgoing webhooks').action(action(list));
  notification.command('remove <id>').description('stop sending to one').action(action(remove));
  notification
    .command('test <id>')
    .description('send a test event, and wait for the answer')
    .action(action(test));
  notification
    .command('deliveries <id>')
    .description('what was sent, newest first')
    .addOption(limitOption())
    .action(action(deliveries));
}

async function create(cli: Cli, { events }: { events?: string[] }, url: string): Promise<void> {
  const made = await cli.call('notifications.create', { body: { url, events } });
  await cli.print(made, () =>
    fields({ Id: made.id, URL: made.url, Events: made.events.join(', '), Secret: made.secret }),
  );
  if (!cli.json) cli.note('Give the secret to the receiver now. It is not shown again.');
}

async function list(cli: Cli): Promise<void> {
  const all = await cli.call('notifications.list', {});
  await cli.printTable(all, 'No outgoing webhooks.', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'url', cell: ({ url }) => url },
    { heading: 'state', cell: ({ enabled }) => (enabled ? 'on' : 'off (410 Gone)') },
    { heading: 'events', cell: ({ events }) => events.join(','), width: 80 },
  ]);
}

async function remove(cli: Cli, _: object, notificationId: string): Promise<void> {
  await cli.print(await cli.call('notifications.remove', { notificationId }), () => 'Removed.');
}

async function test(cli: Cli, _: object, notificationId: string): Promise<void> {
  let sent = await cli.call('notifications.test', { notificationId });
  for (const deadline = Date.now() + TEST_WAIT_MS; sent.status === 'pending' && Date.now() < deadline; ) {
    await sleep(TEST_POLL_MS);
    sent =
      (await cli.call('notifications.deliveries', { notificationId })).find(({ id }) => id === sent.id) ??
      sent;
  }
  if (sent.status !== 'delivered')
    throw new UserError(`The test was not delivered: ${sent.result ?? 'it is still queued'}.`);
  await cli.print(sent, () => `Delivered: ${sent.result}.`);
}

async function deliveries(cli: Cli, { limit }: { limit?: number }, notificationId: string): Promise<void> {
  const log = await cli.readRows(limit, (query) =>
    cli.call('notifications.deliveries', { notificationId, query }),
  );
  await cli.printTable(log, 'Nothing has been sent.', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'when', cell: ({ createdAt }) => ago(createdAt) },
    { heading: 'event', cell: ({ event }) => event },
    { heading: 'status', cell: ({ status }) => status },
    { heading: 'tries', cell: ({ attempts }) => attempts, numeric: true },
    { heading: 'result', cell: ({ result }) => result },
    {
      heading: 'next',
      cell: ({ nextAttemptAt: at }) => at && `in ${duration(Date.parse(at) - Date.now())}`,
    },
  ]);
}
