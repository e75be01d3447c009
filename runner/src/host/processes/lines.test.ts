import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../../../../test/support/fuzz.ts';
import { LineSplitter, OversizedLine } from './lines.ts';

const piece = fc.oneof(
  fc.constantFrom('\n', '\r\n', '\r', '\uFEFF', 'é', '😀', 'word').map((text) => Buffer.from(text)),
  fc.uint8Array({ maxLength: 6 }),
);

function split(chunks, maxBytes) {
  const splitter = new LineSplitter(maxBytes);
  return [...chunks.flatMap((chunk) => [...splitter.push(chunk)]), ...splitter.end()];
}

test('any bytes give the same lines, wherever the pipe cuts them', async () => {
  const output = fc.array(piece, { maxLength: 40, size: 'max' }).map((pieces) => Buffer.concat(pieces));
  await fc.assert(
    fc.property(output, fc.array(fc.nat(120)), fc.integer({ min: 1, max: 30 }), (bytes, cuts, maxBytes) => {
      const offsets = [0, ...cuts.sort((a, b) => a - b)];
      const chunks = offsets.map((start, index) => bytes.subarray(start, offsets[index + 1]));
      const lines = bytes.toString('latin1').split('\n');
      if (!lines.at(-1)) lines.pop();
      const expected = lines.map((line) =>
        line.length > maxBytes
          ? new OversizedLine(line.length)
          : new TextDecoder().decode(Buffer.from(line, 'latin1')).replace(/\r$/, ''),
      );
      expect(split(chunks, maxBytes)).toEqual(expected);
    }),
    seeded(1000),
  );
});

test('a line that comes a byte at a time keeps none of its chunks', () => {
  const [splitter, chunk] = [new LineSplitter(10_000), Buffer.alloc(1)];
  for (const char of 'abc'.repeat(3000)) expect([...splitter.push(chunk.fill(char))]).toEqual([]);
  expect([...splitter.end()]).toEqual(['abc'.repeat(3000)]);
});
