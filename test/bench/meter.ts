import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { loopbackServer } from '../support/loopback.ts';
import { TestMachine } from '../support/machine.ts';
import { meteredScripts } from '../support/metered.ts';
import { median, row } from './measure.ts';

const STREAMS = 50;
const sse = (event) => `data: ${JSON.stringify(event)}\n\n`;
const START = sse({ type: 'message_start', message: { usage: { cache_read_input_tokens: 100_000 } } });
const WORDS = sse({ type: 'content_block_delta', delta: { type: 'text_delta', text: 'word '.repeat(200) } });
const END = sse({ type: 'message_delta', usage: { output_tokens: 10 } });

/** 400 kB in 200 messages, as a long conversation has. */
const BODY = Buffer.from(
  JSON.stringify({
    model: 'claude-sonnet-4-6',
    max_tokens: 32_000,
    stream: true,
    messages: Array.from({ length: 200 }, (_, index) => ({
      role: index % 2 ? 'assistant' : 'user',
      content: [{ type: 'text', text: `${index} ${'const name = "value"; // — a line\n'.repeat(50)}` }],
    })),
  }),
);

/** This limit is over a third of the budget, so the meter also has to lower it. */
const GREEDY_BODY = Buffer.from(BODY.toString().replace('32000', '100000000'));

const agent = new Agent({ keepAlive: true, timeout: 3000 });

/** Reads a whole answer, and gives the time to its first byte. */
function call(url, key, body = BODY) {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    request(`${url}/v1/messages`, { method: 'POST', agent, headers: { 'x-api-key': key } }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${url} answered ${response.statusCode}`));
      response.once('data', () => {
        const firstByte = performance.now() - start;
        response.resume().on('end', () => resolve(firstByte));
      });
    })
      .on('error', reject)
      .end(body);
  });
}

async function delayRow(name, providerUrl, metered) {
  const pairs = [];
  // The pause lets the last call's booking finish, as a model's own time would.
  for (let pass = 0; pass < 220; pass++, await sleep(20))
    pairs.push([await call(providerUrl, ''), await metered()]);
  const [direct, through] = [0, 1].map((side) => median(pairs.slice(20).map((pair) => pair[side])));
  const added = through - direct;
  return row(
    name,
    `${added.toFixed(1)} ms (${through.toFixed(1)} against ${direct.toFixed(1)} direct)`,
    '5 ms',
    added <= 5,
  );
}

export async function meterRows() {
  let [streaming, streamed] = [false, 0];
  const provider = await loopbackServer((incoming, response) =>
    incoming.resume().on('end', async () => {
      response.write(START);
      for (; streaming; await sleep(10)) {
        response.write(WORDS);
        streamed += WORDS.length;
      }
      response.end(END);
    }),
  );
  const machine = await new TestMachine(meteredScripts(provider.url)).up();
  try {
    await machine.createCompany();
    const box = machine.mailbox();
    await machine.assign(`${box.post('process.env')} await forever()`, { budgetUsd: 1000 });
    const env = await box.read();
    const metered = (body) => call(env.ANTHROPIC_BASE_URL, env.ANTHROPIC_API_KEY, body);

    const delays = [
      await delayRow('Meter: time added to the first byte, with a 400 kB request', provider.url, () =>
        metered(BODY),
      ),
      await delayRow('Meter: the same, with its output limit lowered', provider.url, () =>
        metered(GREEDY_BODY),
      ),
    ];

    const resident = () =>
      Number(readFileSync(`/proc/${machine.process.pid}/status`, 'utf8').match(/VmRSS:\s*(\d+)/)[1]) / 1024;
    streaming = true;
    const streams = Promise.all(Array.from({ length: STREAMS }, () => metered(BODY)));
    await sleep(5000);
    const [early, before] = [resident(), streamed];
    await sleep(25_000);
    const [late, mib] = [resident(), (streamed - before) / 2 ** 20];
    streaming = false;
    await streams;
    return [
      ...delays,
      row(
        `Meter: the runner's memory while ${STREAMS} streams pass ${mib.toFixed(0)} MiB`,
        `${early.toFixed(0)} MiB, then ${late.toFixed(0)} MiB`,
        'flat',
        late - early < mib / 10,
      ),
    ];
  } finally {
    await machine.dispose();
  }
}
