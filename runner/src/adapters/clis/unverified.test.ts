// Cursor and Hermes cannot be run here, so these streams follow their documented formats.
import { expect, test } from 'vitest';
import { AdapterTestHarness } from '../testing/index.ts';
import { CursorAdapter } from './cursor.ts';
import { HermesAdapter } from './hermes.ts';

const replay = (adapter, lines, exitCode = 0) =>
  new AdapterTestHarness(adapter).runFakeTask({
    scriptedOutput: lines.map((line) => JSON.stringify(line)),
    exitCode,
    env: { HOME: '/nonexistent', STRIPE_API_KEY: 'not-for-agents' },
    agent: { model: 'gpt-5', adapterConfig: { command: 'false', args: ['--evil'], env: { EVIL: '1' } } },
  });

const USAGE = { inputTokens: 5, outputTokens: 6, cacheReadTokens: 7, cacheWriteTokens: 8 };

function expectFinished({ status, output, costs, events, command, received }, bin, tool) {
  expect([status, output, command.bin]).toEqual(['complete', 'Done.', bin]);
  expect(costs).toEqual([{ model: 'gpt-5', ...USAGE }]);
  expect(events.filter(({ type }) => type === 'tool_use')).toMatchObject([
    { tool, args: { command: 'ls' }, ok: true },
  ]);
  expect(received.join('\n')).toMatch(/You are Tester[\s\S]*Say hello/);
  expect(JSON.stringify(command)).not.toMatch(/evil|STRIPE/i);
}

test("Cursor's stream gives its tools, last words and usage", async () => {
  const shellToolCall = { args: { command: 'ls' }, result: { success: {} } };
  const result = await replay(new CursorAdapter(), [
    { type: 'system', subtype: 'init', session_id: 's-1' },
    { type: 'tool_call', subtype: 'started', tool_call: { shellToolCall } },
    { type: 'tool_call', subtype: 'completed', tool_call: { shellToolCall } },
    { type: 'assistant', message: { content: [{ type: 'text', text: 'Done.' }] } },
    { type: 'result', is_error: false, result: 'Looking.Done.', usage: USAGE },
  ]);
  expectFinished(result, 'cursor-agent', 'shell');
});

test("Hermes's stream gives its tools, last words and usage", async () => {
  const result = await replay(new HermesAdapter(), [
    { type: 'system', subtype: 'init', model: 'gpt-5', session_id: 's-1' },
    { type: 'tool_use', name: 'terminal', input: { command: 'ls' } },
    { type: 'tool_result', name: 'terminal', output: '', is_error: false },
    {
      type: 'result',
      exit_code: 0,
      text: 'Done.',
      tokens: { input: 5, output: 6, total: 26, cache_read: 7, cache_write: 8 },
    },
  ]);
  expectFinished(result, 'hermes', 'terminal');
});

test('a 401 from Hermes says how to log in', async () => {
  const result = await replay(
    new HermesAdapter(),
    [{ type: 'result', exit_code: 1, text: '', error: 'HTTP 401' }],
    1,
  );
  expect(result).toMatchObject({ status: 'auth', error: expect.stringContaining('hermes setup') });
});
