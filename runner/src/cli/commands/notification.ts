import { setTimeout as sleep } from 'node:timers/promises';
import {
  INBOX_EVENTS,
  NOTIFICATION_FORMATS,
  type NotificationFormat,
} from '@company-agents/shared/contract/notifications';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { commaList, limitOption } from '../terminal/options.ts';
import { ago, duration, fields, shortId } from '../terminal/output.ts';

const TEST_WAIT_MS = 90_000;
const TEST_POLL_MS = 200;

export function addCommands(program: Command): void {
  const notification = program
    .command('notification')
    .description('send events to Slack, Discord or a signed webhook');
  notification
    .command('create <url>')
    .description('send events to a Slack or Discord address, or to any URL with a signing secret')
    .option('--events <list>', `audit actions, kind.* or * (default: ${INBOX_EVENTS.join(',')})`, commaList)
    .addOption(
      new Option('--format <format>', 'what to send (default: by the address)').choices(NOTIFICATION_FORMATS),
    )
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

async function create(cli: Cli, options: { events?: string[]; format?: NotificationFormat }, url: string) {
  const made = await cli.call('notifications.create', { body: { url, ...options } });
  const { id, format, events, secret } = made;
  const signed = format === 'webhook';
  await cli.print(made, () =>
    fields({ Id: id, URL: made.url, Format: format, Events: events.join(', '), Secret: signed && secret }),
  );
  if (cli.json) return;
  cli.note(
    signed
      ? 'Give the secret to the receiver now. It is not shown again.'
      : `Try it with: company-agents notification test ${shortId(id)}`,
  );
}

async function list(cli: Cli): Promise<void> {
  const all = await cli.call('notifications.list', {});
  await cli.printTable(all, 'No outgoing webhooks.', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'url', cell: ({ url }) => url },
    { heading: 'format', cell: ({ format }) => format },
    { heading: 'state', cell: ({ enabled }) => (enabled ? 'on' : 'off (the receiver is gone)') },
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
