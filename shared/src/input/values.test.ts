import { expect, test } from 'vitest';
import { compileWorkflow } from '../workflows/compile.ts';
import { lostItsNegation } from '../workflows/file.ts';
import { nearestName, recordsNamed } from './names.ts';
import { parseDay, parseTime, parseZone } from './times.ts';
import { parseChoice, parseDuration, parseList, parseNumber } from './values.ts';

const inBerlin = (text) => parseTime(text, 'Europe/Berlin');
const status = (text) => parseChoice(text, ['todo', 'in_progress']);

test.each([
  [parseDuration, '5m', 300],
  [parseDuration, '1.5h', 5400],
  [parseDuration, '2 Hours', 7200],
  [parseDuration, '1h 30min', 5400],
  [parseDuration, '90', 90],
  [parseNumber, '250,000', 250_000],
  [parseList, 'a, Senior Dev,', ['a', 'Senior Dev']],
  [status, 'In Progress', 'in_progress'],
  [parseZone, 'america/new york', 'America/New_York'],
  [parseZone, 'Asia/Kolkata', 'Asia/Kolkata'],
  [parseDay, '2027/1/4', '2027-01-04'],
  [parseDay, '4 Jan 2027', '2027-01-04'],
  [inBerlin, '2027-01-04 09:00', '2027-01-04T08:00:00.000Z'],
  [inBerlin, '2027-07-04 9:00 pm', '2027-07-04T19:00:00.000Z'],
  [inBerlin, '2027-03-28 02:30', '2027-03-28T01:30:00.000Z'],
  [inBerlin, '2027-01-04 09:00 -0500', '2027-01-04T14:00:00.000Z'],
])('value %# is read as it was meant', (read, text, expected) => {
  expect(read(text)).toEqual(expected);
});

test.each([
  [parseDuration, '1M', 'ambiguous'],
  [parseDuration, '1:30', 'not a length of time'],
  [parseDuration, '5m or so', 'not a length of time'],
  [parseNumber, '250.000', 'Write 250000 or 250'],
  [status, 'in_progres', 'Did you mean "in_progress"'],
  [parseZone, 'IST', 'Asia/Kolkata, Europe/Dublin'],
  [parseZone, 'London', 'Did you mean "Europe/London"'],
  [parseDay, '2027-02-30', 'not a date and time that exists'],
  [inBerlin, '01/04/2027', '2027-01-04 or 2027-04-01'],
  [inBerlin, '2027-10-31 02:30', 'comes twice'],
])('value %# is refused with its choices', (read, text, expected) => {
  expect(() => read(text)).toThrow(expected);
});

test('a slug comes before a display name, and a far name is not suggested', () => {
  const records = [
    { id: '1', slug: 'dev', name: 'Ops' },
    { id: '2', slug: 'ops', name: 'Site Keeper' },
  ];
  expect(['OPS', 'site keeper', 'x'].map((name) => recordsNamed(records, name)[0]?.id)).toEqual([
    '2',
    '2',
    undefined,
  ]);
  expect(nearestName('colour', ['budget', 'steps'])).toBeUndefined();
});

function compile(head, step = 'prompt: Hello', zone = undefined) {
  const warnings = [];
  const source = `name: W\n${head}\nsteps:\n  - id: a\n    agent: Site Keeper\n    ${step.replaceAll('\n', '\n    ')}\n`;
  const agents = [{ id: crypto.randomUUID(), slug: 'dev', name: 'Site Keeper' }];
  const compiled = compileWorkflow(source, {
    fileName: 'w.yaml',
    agents,
    zone,
    warn: (each) => warnings.push(each),
  });
  return { ...compiled, warnings };
}
const schedule = (more) => `triggers: [{ kind: Schedule, cronExpression: "0 9 * * *", ${more} }]`;

test('a workflow takes amounts, lengths of time and dates as a flag does', () => {
  expect(compile('budget:\n  monthly: $5\n  daily: 0.50').plan.budget).toMatchObject({
    monthly: 5,
    daily: 0.5,
  });
  expect(compile('timeout: 1.5 hours\nkeep: yes').plan).toMatchObject({ timeoutSec: 5400, keep: true });
  const startOf = (more, zone) =>
    compile(schedule(`startsAt: 2027-01-04${more}`), undefined, zone).triggers[0].startsAt;
  expect(startOf('')).toBe('2027-01-04T00:00:00.000Z');
  expect(startOf('', 'Asia/Tokyo')).toBe('2027-01-03T15:00:00.000Z');
  expect(startOf(', timezone: America/Chicago', 'Asia/Tokyo')).toBe('2027-01-04T06:00:00.000Z');
});

test('YAML does not change what was typed as text', () => {
  const { definition, warnings } = compile(
    'inputs:\n  version: { default: 1.10 }\n  share: { type: number, default: 0.50 }\n  dry: { type: boolean, default: no } # a note',
    'prompt: 007\nif: "! inputs.dry"',
  );
  expect(Object.values(definition.inputs).map((input) => input.default)).toEqual(['1.10', 0.5, false]);
  expect([definition.steps[0], warnings]).toMatchObject([{ prompt: '007', if: '! inputs.dry' }, []]);
  expect(compile('', 'prompt: Fix issue #42 but do not push to main').warnings).toEqual([
    expect.stringMatching(/^w.yaml:6: YAML takes "#42 but do not push to main" for a comment/),
  ]);
});

test('a default with no type is what its condition needs, and a number keeps the forms that YAML has', () => {
  const { definition, plan } = compile(
    'budget: 1e2\ninputs:\n  share: { default: 0.50 }\n  answer: { default: no }\n  tag: { default: 1.10 }',
    "prompt: Go\nretries: 0x2\nif: inputs.share == 0.5 && inputs.answer == 'yes' && inputs.tag == '1.10'",
  );
  expect(Object.values(definition.inputs).map((input) => input.default)).toEqual([0.5, 'no', '1.10']);
  expect(plan).toMatchObject({ budget: { perRun: 100 }, steps: [{ retries: 2 }] });
});

test('a stored condition that lost its ! is told from one that kept it', () => {
  const source = 'steps:\n  - if: ! inputs.dry\n  - if: "! inputs.dry"\n  - if: inputs.dry\n  - id: a';
  expect([0, 1, 2, 3].map((step) => lostItsNegation(source, step))).toEqual([true, false, false, false]);
});

test.each([
  ['budget:\n  monthly: 1.000', undefined, /^w.yaml:3: monthly: "1.000" is ambiguous. Write 1000 or/],
  [schedule('timezone: BST'), undefined, /^w.yaml:2: .*ambiguous.*Europe\/London/],
  [
    'inputs:\n  dry: { default: true }',
    'prompt: Deploy\nif: ! inputs.dry',
    /^w.yaml:8: YAML takes "!" for a tag.*quotes/,
  ],
  ['inputs:\n  deploy: { default: no }', 'prompt: Go\nif: inputs.deploy', /^w.yaml:3: "no" is ambiguous/],
  ['monthly: 5', undefined, /^w.yaml:2: Unknown field "monthly". Did you mean "budget.monthly"/],
  ['budget: { Monthly: 5 }', undefined, /^w.yaml:2: Unknown field "Monthly". Did you mean "monthly"/],
])('workflow %# is refused with its line', (head, step, expected) => {
  expect(() => compile(head, step)).toThrow(expected);
});
