import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from './machine.ts';
import { startMock } from './mock-model.js';

/** A scripted model for one test. */
export async function newModel(options) {
  const model = await startMock(options);
  onTestFinished(() => model.close());
  return model;
}

/** Points a runner at the project's own pinned Claude Code, with a dummy key and a loopback model. */
export const claudeEnv = (model) => ({
  CLAUDE_CODE_BIN: join(ROOT, 'node_modules/.bin/claude'),
  ANTHROPIC_BASE_URL: model.url,
  ANTHROPIC_API_KEY: 'dummy-key-for-the-scripted-model',
  CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
  DISABLE_TELEMETRY: '1',
  DISABLE_AUTOUPDATER: '1',
  DISABLE_ERROR_REPORTING: '1',
});
