import { z } from 'zod';
import { clientId, id, ok, page, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';

/** The audit actions that put something in the inbox. */
export const INBOX_EVENTS = [
  'approval.requested',
  'budget.exhausted',
  'agent.error',
  'task.blocked',
  'task.failed',
];

const LOOPBACK = /^(127\.\d+\.\d+\.\d+|localhost|\[::1\])$/;
const ADDRESS = /^(\d+\.\d+\.\d+\.\d+|\[.*\])$/;

/** A name with a certificate, or the control plane's own machine. That leaves out metadata services. */
function isDeliverable(text: string): boolean {
  const url = URL.parse(text);
  if (!url || url.username || url.password) return false;
  if (LOOPBACK.test(url.hostname)) return url.protocol === 'http:' || url.protocol === 'https:';
  return url.protocol === 'https:' && !ADDRESS.test(url.hostname);
}

const url = z
  .string()
  .trim()
  .max(2000)
  .refine(isDeliverable, 'must be https with a host name and no password, or http to localhost');
const event = z
  .string()
  .max(100)
  .regex(/^(\*|[a-z_]+\.(\*|[a-z_]+))$/, 'must be an audit action such as task.done, or task.* or *');

/** The signed audit entry, or a message for a chat service. */
export const NOTIFICATION_FORMATS = ['webhook', 'slack', 'discord'] as const;
export type NotificationFormat = (typeof NOTIFICATION_FORMATS)[number];

/** Slack's workflow triggers, under other paths, take any JSON. Discord reads Slack's body at `/slack`. */
const SLACK = /^hooks\.slack(-gov)?\.com\/services\//;
const DISCORD = /^((canary|ptb)\.)?discord(app)?\.com\/api\/(v\d+\/)?webhooks\//;

/** The format that follows from an address. */
export function formatAt(url: string): NotificationFormat {
  const { hostname, pathname } = new URL(url);
  if (DISCORD.test(hostname + pathname)) return /\/slack\/?$/.test(pathname) ? 'slack' : 'discord';
  return SLACK.test(hostname + pathname) ? 'slack' : 'webhook';
}

/** An outgoing webhook. The control plane sends it, so its address and secret cannot be sealed. */
export const notification = z.object({
  id,
  url: z.string(),
  events: z.array(z.string()),
  format: z.enum(NOTIFICATION_FORMATS),
  /** False once its receiver has answered 410 Gone, or a chat service 404. A test that succeeds turns it on again. */
  enabled: z.boolean(),
  createdAt: time,
});

export const delivery = z.object({
  /** Sent as `webhook-id`, the same on every attempt. */
  id,
  notificationId: id,
  event: z.string(),
  status: z.enum(['pending', 'delivered', 'failed']),
  attempts: z.int(),
  /** How the last attempt ended, such as `HTTP 500`. */
  result: z.string().nullable(),
  nextAttemptAt: time.nullable(),
  createdAt: time,
});
export type Delivery = z.output<typeof delivery>;

const ALL = `${COMPANY}/notifications`;
const ONE = `${ALL}/:notificationId`;

export const notificationRoutes = defineRoutes({
  'notifications.create': {
    ...onCompany.post(ALL, 'owner'),
    summary:
      'Send events to Slack, Discord, or any URL signed as Standard Webhooks. Only this answer holds the secret.',
    body: z.strictObject({
      id: clientId,
      url,
      events: z.array(event).min(1).max(100).default(INBOX_EVENTS),
      /** Left out, it follows from the address. */
      format: z.enum(NOTIFICATION_FORMATS).optional(),
    }),
    response: notification.extend({ secret: z.string() }),
    status: 201,
  },
  'notifications.list': {
    ...onCompany.get(ALL, 'owner'),
    summary: 'List outgoing webhooks',
    response: z.array(notification),
  },
  'notifications.remove': {
    ...onCompany.delete(ONE, 'owner'),
    summary: 'Remove an outgoing webhook, with its deliveries',
    response: ok,
  },
  'notifications.test': {
    ...onCompany.post(`${ONE}/test`, 'owner'),
    summary: 'Queue a test event, which is tried once',
    response: delivery,
    status: 202,
  },
  'notifications.deliveries': {
    ...onCompany.get(`${ONE}/deliveries`, 'owner'),
    summary: "An outgoing webhook's deliveries, newest first",
    query: page,
    response: z.array(delivery),
  },
});
