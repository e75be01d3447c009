import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { damaged, MAGIC_KEYS, madeOf, orRefusal, seeded } from '../../../test/support/fuzz.ts';
import { compileWorkflow } from './compile.ts';
import { readWorkflowFile } from './file.ts';

const SAMPLE = {
  name: 'W',
  inputs: { topic: { type: 'string', default: 'x' } },
  triggers: [
    { kind: 'schedule', cronExpression: '0 9 * * 1', timezone: 'UTC' },
    { kind: 'webhook', signing: 'github', filter: { action: ['opened'] } },
  ],
  repository: { url: '/r', base: 'main' },
  budget: { perRun: 1 },
  concurrency: { policy: 'queue', limit: 2 },
  steps: [
    { id: 'a', agent: 'worker', prompt: '{{inputs.topic}}', timeout: '5m' },
    { id: 'b', gate: 'Go?', needs: ['a'], if: "steps.a.output == 'x'" },
  ],
};
const PIECES = [
  ...[
    '\n',
    '\n',
    '  ',
    '- ',
    '? ',
    ': ',
    '[',
    ']',
    '{',
    '}',
    ', ',
    '"',
    '&x ',
    '*x',
    '<<: ',
    '!!set ',
    '|\n',
  ],
  ...['name: W\n', 'steps: ', 'inputs: ', 'id: a', ...MAGIC_KEYS],
];
const compile = (source) =>
  compileWorkflow(source, { fileName: 'w.yaml', agents: [{ id: crypto.randomUUID(), slug: 'worker' }] });

test('any file compiles, or is refused with a line', async () => {
  expect(compile(JSON.stringify(SAMPLE)).stepIds).toEqual(['a', 'b']);
  await fc.assert(
    fc.property(fc.oneof(madeOf(PIECES, 10), damaged([SAMPLE])), (source) => {
      const { value, refusal } = orRefusal(() => compile(source));
      if (value) expect(value.stepIds.length).toBeGreaterThan(0);
      else expect(refusal).toMatch(/^w\.yaml:[1-9]\d*: ./s);
    }),
    seeded(1000),
  );
});

test.each([
  ['mappings', `steps: ${'{a: '.repeat(20_000)}`],
  ['keys', '? '.repeat(20_000)],
  ['indentation', Array.from({ length: 600 }, (_, depth) => `${' '.repeat(depth)}a:`).join('\n')],
])('nesting by %s is refused as such', (_, source) => {
  expect(() => compile(source)).toThrow('nested more than 64');
});

test('brackets and dashes in a prompt are not nesting', () => {
  const steps = [{ id: 'a', agent: 'worker', prompt: `${'- '.repeat(80)}${'['.repeat(80)}` }];
  expect(compile(JSON.stringify({ name: 'W', steps })).stepIds).toEqual(['a']);
});

test.each([
  ['```yaml\nname: W\n```\n', 'w.yaml:1: Remove the ``` lines'],
  ['name: W\nkeep:\u00A0true\nsteps: []\n', 'w.yaml:2: This line has a no-break space'],
  ['name:\nsteps: []\n', 'w.yaml:1: name: it is empty'],
])('what was pasted or left blank in %j is named', (source, expected) => {
  expect(() => compile(source)).toThrow(expected);
});

test('version: 1.0 is version 1, as it was in 0.1.0', () => {
  const { file } = readWorkflowFile('version: 1.0\nname: W\nsteps: [{ id: a, gate: Go }]', 'w.yaml');
  expect(file.version).toBe(1);
});

test('a file whose lines end in a carriage return alone is read as the clean file is', () => {
  const clean = 'name: W\nsteps:\n  - id: a\n    agent: worker\n    prompt: |\n      One\n      Two\n';
  expect(JSON.stringify(readWorkflowFile(clean.replaceAll('\n', '\r'), 'w.yaml'))).toBe(
    JSON.stringify(readWorkflowFile(clean, 'w.yaml')),
  );
});
