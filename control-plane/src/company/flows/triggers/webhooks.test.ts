import { createHmac } from 'node:crypto';
import { newKey } from '@company-agents/shared/sealing/cipher';
import { deliveryKeyOf, openDelivery } from '@company-agents/shared/sealing/deliveries';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';
import { apply, runsOf } from '../../../../../test/support/company-workflows.ts';
import { SCHEMES, whyRejected } from './signatures.ts';
import { WebhookReceiver } from './webhooks.ts';

const bytes = (text) => new TextEncoder().encode(text);
const hex = (secret, text) => createHmac('sha256', secret).update(text).digest('hex');
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

const SIGNERS = {
  github: (secret, body, id) => ({
    'x-hub-signature-256': `sha256=${hex(secret, body)}`,
    'x-github-delivery': id,
  }),
  standard: (secret, body, id, at) => ({
    'webhook-id': id,
    'webhook-timestamp': String(at),
    'webhook-signature': `v1,b2xk ${new Webhook(secret).sign(id, new Date(at * 1000), body)}`,
  }),
  stripe: (secret, body, _, at) => ({
    'stripe-signature': `t=${at},v1=00,v1=${hex(secret, `${at}.${body}`)},v0=00`,
  }),
  slack: (secret, body, _, at) => ({
    'x-slack-request-timestamp': String(at),
    'x-slack-signature': `v0=${hex(secret, `v0:${at}:${body}`)}`,
  }),
  bearer: (secret, _, id) => ({ authorization: `Bearer ${secret}`, 'idempotency-key': id }),
};

const withWebhook = (settings, scenario) =>
  withCompany({}, async (company) => {
    const key = { epoch: 1, key: newKey() };
    await company.call('deliveries.publishKey', { body: await deliveryKeyOf(key) });
    const [webhook] = (await apply(company, { triggers: [{ kind: 'webhook', ...settings }] })).webhooks;
    const receiver = new WebhookReceiver((rule) => company.command(rule));
    const send = async ({
      id = crypto.randomUUID(),
      secret = webhook.secret,
      age = 0,
      headers,
      fields,
      ...rest
    } = {}) => {
      const { body = JSON.stringify({ id, event_id: id, ...fields }) } = rest;
      const signed = SIGNERS[settings.signing](secret, body, id, company.now / 1000 - age);
      const { status, json } = await receiver.receive({
        companyId: company.id,
        triggerId: webhook.triggerId,
        headers: { 'content-type': 'application/json', ...signed, ...headers },
        body: bytes(rest.tampered ?? body),
      });
      return { code: status, ...JSON.parse(json) };
    };
    const bodyOf = async (workflowRunId, boundTo = workflowRunId) => {
      const { body } = await company.call('workflowRuns.delivery', { workflowRunId });
      return openDelivery({ companyId: company.id, workflowRunId: boundTo }, body, async () => key);
    };
    return scenario({ company, webhook, send, bodyOf });
  });

test("the examples in GitHub's and Slack's own docs verify", () => {
  const github = {
    'x-hub-signature-256': 'sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17',
  };
  expect(
    whyRejected(
      SCHEMES.github,
      { headers: github, body: bytes('Hello, World!') },
      ["It's a Secret to Everybody"],
      0,
      1,
    ),
  ).toBeUndefined();
  const slack = {
    headers: {
      'x-slack-request-timestamp': '1531420618',
      'x-slack-signature': 'v0=a2114d57b48eac39b9ad189dd8316235a7b4a8d21a10bd27519666489c69b503',
    },
    body: bytes(
      'token=xyzz0WbapA4vBCDEFasx0q6G&team_id=T1DC2JH3J&team_domain=testteamnow&channel_id=G8PSS9T3V&channel_name=foobar&user_id=U2CERLKJA&user_name=roadrunner&command=%2Fwebhook-collect&text=&response_url=https%3A%2F%2Fhooks.slack.com%2Fcommands%2FT1DC2JH3J%2F397700885554%2F96rGlfmibIGlgcZRskXaIFfN&trigger_id=398738663015.47445629121.803a0bc887a14d10d2c447fce8b6703c',
    ),
  };
  expect(
    whyRejected(SCHEMES.slack, slack, ['8f742231b10e8888abcd99yyyzzz85a5'], 1_531_420_618_000, 300),
  ).toBeUndefined();
});

test.each(Object.keys(SIGNERS))(
  '%s: the right secret starts one run however many copies come, and no other does',
  (signing) =>
    withWebhook({ signing }, async ({ company, send, bodyOf }) => {
      const copies = await Promise.all(Array.from({ length: 5 }, () => send({ id: 'one' })));
      expect(copies.map(({ code, status }) => `${code} ${status}`).sort()).toEqual([
        '202 accepted',
        ...Array(4).fill('202 duplicate'),
      ]);
      expect((await send({ secret: `whsec_${'A'.repeat(44)}` })).code).toBe(401);
      if (signing !== 'bearer') expect((await send({ tampered: '{}' })).code).toBe(401);

      const [run, ...others] = await runsOf(company);
      expect([await bodyOf(run.id), others]).toEqual([{ id: 'one', event_id: 'one' }, []]);
      await expect(bodyOf(run.id, crypto.randomUUID())).rejects.toThrow('does not open');
      expect((await company.call('deliveries.list'))[0].status).toBe('rejected');
    }),
);

test.each(['standard', 'stripe', 'slack'])('%s: a timestamp outside the window is refused', (signing) =>
  withWebhook({ signing }, async ({ send }) => {
    const codes = await Promise.all([299, 301, -301].map(async (age) => (await send({ age })).code));
    expect(codes).toEqual([202, 401, 401]);
  }),
);

test("GitHub's ping starts nothing, its form encoding is read, and filters pass over the rest", () =>
  withWebhook(
    { signing: 'github', events: ['issues.opened'], filter: { 'issue.labels.name': ['bug', 'crash'] } },
    async ({ company, send, bodyOf }) => {
      const event = (name) => ({ 'x-github-event': name });
      const fields = { action: 'opened', issue: { labels: [{ name: 'ui' }, { name: 'bug' }] } };
      expect(await send({ headers: event('ping') })).toEqual({ code: 200, status: 'ping' });
      expect((await send({ headers: event('push'), fields })).status).toBe('filtered');
      expect((await send({ headers: event('issues'), fields: { ...fields, action: 'closed' } })).status).toBe(
        'filtered',
      );
      expect((await send({ headers: event('issues'), fields: { action: 'opened' } })).reason).toContain(
        'issue.labels.name',
      );
      expect(await runsOf(company)).toEqual([]);

      const body = String(new URLSearchParams({ payload: JSON.stringify(fields) }));
      expect(
        await bodyOf((await send({ headers: { ...event('issues'), ...FORM }, body })).workflowRunId),
      ).toEqual(fields);
    },
  ));

test("Slack's URL check gets its challenge, and a slash command an empty 200", () =>
  withWebhook({ signing: 'slack' }, async ({ company, send, bodyOf }) => {
    expect(await send({ fields: { type: 'url_verification', challenge: 'abc' } })).toEqual({
      code: 200,
      challenge: 'abc',
    });
    expect(await send({ headers: FORM, body: 'command=%2Ffix&text=a+b' })).toEqual({ code: 200 });
    const [run, ...others] = await runsOf(company);
    expect([await bodyOf(run.id), others]).toEqual([{ command: '/fix', text: 'a b' }, []]);
  }));

test('a rotated secret works until its grace ends, and applying again keeps the address', () =>
  withWebhook({ signing: 'github' }, async ({ company, webhook, send }) => {
    const { secret } = await company.call('triggers.rotateSecret', {
      triggerId: webhook.triggerId,
      body: { graceSec: 60 },
    });
    const codes = async () => [(await send()).code, (await send({ secret })).code];
    expect(await codes()).toEqual([202, 202]);
    company.advance(61_000);
    const { webhooks } = await apply(company, { triggers: [{ kind: 'webhook', signing: 'github' }] });
    expect(webhooks).toEqual([{ ...webhook, secret: undefined }]);
    expect(await codes()).toEqual([401, 202]);
  }));

test("a flood gets 429, and a stranger's flood does not shut out the sender", () =>
  withWebhook({ signing: 'bearer', ratePerMinute: 3 }, async ({ company, send }) => {
    const flood = async (count, options) =>
      (await Promise.all(Array.from({ length: count }, () => send(options)))).map(({ code }) => code);
    expect((await flood(61, { secret: 'wrong' })).slice(-2)).toEqual([401, 429]);
    expect(await flood(4)).toEqual([202, 202, 202, 429]);
    company.advance(20_000);
    expect(await flood(2)).toEqual([202, 429]);
  }));

test('a body that cannot be read is refused, and none of it is logged', () =>
  withWebhook({ signing: 'bearer' }, async ({ company, send }) => {
    expect((await send({ body: '{"confidential' })).code).toBe(400);
    expect((await send({ body: '['.repeat(1000) })).code).toBe(413);
    expect(JSON.stringify(await company.call('deliveries.list'))).not.toContain('confidential');
  }));
