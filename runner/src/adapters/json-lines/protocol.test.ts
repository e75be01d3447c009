import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyJson, damaged, madeOf, orRefusal, seeded } from '../../../../test/support/fuzz.ts';
import { chargesFor } from '../pricing/charges.ts';
import { readEvent } from './protocol.ts';

const cost = { model: 'm', inputTokens: 5, outputTokens: 2, usd: 0.5, extras: [{ label: 'l', usd: 1 }] };
const EVENTS = [
  { type: 'progress', summary: 's', beliefs: ['b'], cost },
  { type: 'tool_call', id: 1, tool: 'read_task', args: {} },
  { type: 'comment', text: 't', mentions: ['m'] },
  { type: 'complete', output: { a: 1 } },
  { type: 'failed', reason: 'r' },
  { type: 'cost', cost },
];
const noise = madeOf(['{', '}', '[', ']', '"', '\\', ':', ',', ' ', '"type"', '"complete"', '"tool_call"']);

test('a line is an event that can be acted on, or plain output, or is refused with a reason', async () => {
  await fc.assert(
    fc.property(fc.oneof(noise, damaged(EVENTS)), (line) => {
      const { value: event } = orRefusal(() => readEvent(line));
      if (!event) return;
      expect(EVENTS.map(({ type }) => type)).toContain(event.type);
      if (event.type === 'tool_call') expect([typeof event.tool, event.id != null]).toEqual(['string', true]);
      const { value: charges = [] } = orRefusal(() => chargesFor(event.cost, { overrides: {} }));
      for (const { micros } of charges) expect(Number.isSafeInteger(micros) && micros >= 0).toBe(true);
    }),
    seeded(2000),
  );
});

test('any output arrives as it was sent, and no part of its line is taken for an event', async () => {
  await fc.assert(
    fc.property(anyJson, fc.nat(), (output, cut) => {
      const line = JSON.stringify({ type: 'complete', output });
      expect(JSON.stringify(readEvent(line))).toBe(line);
      expect(orRefusal(() => readEvent(line.slice(0, cut % line.length))).value).toBeUndefined();
    }),
    seeded(500),
  );
});
