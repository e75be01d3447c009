import { expect, test } from 'vitest';
import { EnvelopeUsage } from '../../run/envelope.ts';
import { chargesFor } from './charges.ts';

const MILLION = 1_000_000;
const price = (cost, { overrides = {}, costModel } = {}) => chargesFor(cost, { overrides, costModel });

test.each([
  ['inputTokens', 0.3],
  ['outputTokens', 1.5],
  ['cacheReadTokens', 0.03],
  ['cacheWriteTokens', 0.375],
])('100,000 %s of Sonnet cost $%d', (kind, usd) => {
  expect(price({ model: 'claude-sonnet-4-6', [kind]: 100_000 })).toMatchObject([
    { micros: usd * MILLION, estimated: false },
  ]);
});

test('the long-context rate is for one long request, and not for the sum of many', () => {
  const cost = { model: 'gemini-2.5-pro', inputTokens: 560_000, outputTokens: 30_000 };
  expect(price(cost)[0].micros).toBe(1_850_000);
  expect(price({ ...cost, summed: true })[0].micros).toBe(MILLION);
  expect(chargesFor(cost, { overrides: {}, summed: true })[0].micros).toBe(MILLION);
});

test('a one-hour cache write costs more', () => {
  expect(
    price({ model: 'claude-sonnet-4-6', cacheWriteTokens: 1000, cacheWrite1hTokens: 1000 })[0].micros,
  ).toBe(6000);
});

test("a cost that names no model is priced as the adapter's costModel", () => {
  const charges = price({ outputTokens: 1000 }, { costModel: 'anthropic/claude-haiku-4-5' });
  expect(charges).toMatchObject([{ name: 'claude-haiku-4-5', micros: 5000 }]);
});

test('an override beats the table, and can bill cache reads in full', () => {
  const overrides = { 'claude-sonnet-4-6': { input: 2, output: 10 } };
  expect(
    price({ model: 'claude-sonnet-4-6', cacheReadTokens: 1000, outputTokens: 10 }, { overrides })[0].micros,
  ).toBe(2100);
});

test.each(['never-heard-of-it', 'constructor', undefined])(
  'the unknown model %s is flagged, and never free',
  (model) => {
    expect(price({ model, inputTokens: 1000, outputTokens: 1000 })).toMatchObject([
      { micros: 90_000, estimated: true },
    ]);
  },
);

test('a stated price is not added to the price of its tokens', () => {
  expect(price({ model: 'gpt-5', inputTokens: 1000, usd: 0.5 })).toMatchObject([
    { micros: 500_000, usage: { inputTokens: 1000 } },
  ]);
});

function breachesAfter(envelope, calls) {
  const meter = new EnvelopeUsage({ tokens: null, elsewhere: { micros: 0, tokens: 0 }, ...envelope });
  return calls.map((cost) => {
    meter.add(price(cost));
    return meter.breach;
  });
}

test('an envelope is breached softly at 80%, hard at 95%, and catastrophically when spent', () => {
  const breaches = breachesAfter({ micros: MILLION }, Array(100).fill({ usd: 0.01 }));
  expect(['soft', 'hard', 'catastrophic'].map((breach) => breaches.indexOf(breach) + 1)).toEqual([
    80, 95, 100,
  ]);
});

test('a breach is hard as soon as the dearest call would not fit again, in dollars or tokens', () => {
  expect(breachesAfter({ micros: MILLION }, [{ usd: 0.4 }, { usd: 0.2 }])).toEqual(['none', 'hard']);
  const call = { usd: 0, tokens: 500 };
  expect(breachesAfter({ micros: MILLION, tokens: 1000 }, [call, call])).toEqual(['hard', 'catastrophic']);
});

test('a costModel that names a family is priced as its dearest model', () => {
  expect(price({ inputTokens: MILLION }, { costModel: 'google/gemini-2.0' })).toMatchObject([
    { name: 'gemini-2.0-flash', micros: 100_000, estimated: false },
  ]);
});
