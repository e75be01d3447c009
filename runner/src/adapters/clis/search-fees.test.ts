import { expect, test } from 'vitest';
import { AdapterTestHarness } from '../testing/index.ts';
import { CodexAdapter } from './codex.ts';
import { GeminiCliAdapter } from './gemini-cli.ts';

test.each([
  ['Codex', CodexAdapter, [{ type: 'item.completed', item: { type: 'web_search', query: 'quokkas' } }]],
  [
    'Gemini CLI',
    GeminiCliAdapter,
    [
      { type: 'tool_use', tool_id: '1', tool_name: 'google_web_search', parameters: { query: 'quokkas' } },
      { type: 'tool_result', tool_id: '1', status: 'success' },
    ],
  ],
])('a search that %s reports is booked', async (_, Adapter, lines) => {
  const { costs } = await new AdapterTestHarness(new Adapter()).runFakeTask({
    scriptedOutput: lines.map((line) => JSON.stringify(line)),
    env: { HOME: '/nonexistent' },
  });
  expect(costs).toMatchObject([{ webSearches: 1 }]);
});
