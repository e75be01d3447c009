import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Outbox } from './outbox.ts';
import { Reporter } from './reporter.ts';

function holdingReporter() {
  vi.useFakeTimers();
  const folder = mkdtempSync(join(tmpdir(), 'ca-reporter-'));
  const outbox = new Outbox(join(folder, 'outbox.jsonl'), () => {});
  onTestFinished(async () => {
    vi.useRealTimers();
    await outbox[Symbol.asyncDispose]();
    rmSync(folder, { recursive: true });
  });
  const reporter = Object.assign(new Reporter(outbox, undefined, () => {}), { holdMs: 30_000 });
  const frames = [];
  reporter.attach((frame) => frames.push(JSON.parse(frame).events.length));
  const spend = (micros, inputTokens = 0) => {
    const usage = { inputTokens, cacheReadTokens: 0, cacheWriteTokens: 0, outputTokens: 0 };
    void reporter.report(
      { type: 'cost', runId: 'run', charge: { micros, usage } },
      { envelope: { micros: 1000, tokens: 1000 } },
    );
    vi.advanceTimersByTime(5000);
  };
  return { frames, spend };
}

test('an event waits 30 s at most', () => {
  const { frames, spend } = holdingReporter();
  for (let call = 0; call < 13; call++) spend(1);
  expect(frames).toEqual([6, 6]);
});

test('costs are sent once they come to a tenth of the envelope, in money or tokens', () => {
  const { frames, spend } = holdingReporter();
  for (const micros of [40, 40, 40]) spend(micros);
  for (const tokens of [60, 60]) spend(0, tokens);
  expect(frames).toEqual([3, 2]);
});
