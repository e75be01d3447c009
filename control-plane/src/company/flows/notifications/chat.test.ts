import { expect, test } from 'vitest';
import { formatOf } from './chat.ts';

test.each([
  ['https://hooks.slack.com/services/T0/B0/x', 'slack'],
  ['https://HOOKS.slack.com/services/T0/B0/x', 'slack'],
  ['https://hooks.slack.com/triggers/T0/1/x', 'webhook'],
  ['https://discord.com/api/webhooks/1/x?thread_id=2', 'discord'],
  ['https://ptb.discordapp.com/api/v10/webhooks/1/x', 'discord'],
  ['https://discord.com/api/webhooks/1/x/slack', 'slack'],
  ['https://example.com/hooks.slack.com/services/x', 'webhook'],
])('%s is sent the %s format', (url, format) => {
  expect(formatOf({ url, format: null })).toBe(format);
});
