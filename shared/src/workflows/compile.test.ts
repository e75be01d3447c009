import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newWorkflow } from '../contract/workflows.ts';
import { compileWorkflow } from './compile.ts';
import { parseCondition } from './conditions.ts';
import { workflowJsonSchema } from './file-schema.ts';
import { render } from './templates.ts';

const agents = ['dev', 'triager', 'engineer', 'analyst'].map((slug) => ({ id: crypto.randomUUID(), slug }));
const compile = (source, more = {}) => compileWorkflow(source, { fileName: 'w.yaml', agents, ...more });
const fromRoot = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const FIRST = 'name: W\nsteps:\n  - id: a\n    agent: dev\n    prompt: Go\n';
const second = (lines) => `${FIRST}  - id: b\n${lines.map((line) => `    ${line}\n`).join('')}`;

test.each(['issue-to-fix', 'weekly-report'])(
  'the example %s compiles to what the control plane takes',
  (name) => {
    const files = [{ path: 'report-style.md', base64: '' }];
    const compiled = compile(fromRoot(`examples/workflows/${name}.yaml`), { files });
    expect(newWorkflow.parse(compiled).slug).toBe(name);
  },
);

test('the published schema is the one that the parser uses', () => {
  expect(JSON.parse(fromRoot('docs/workflow.schema.json'))).toEqual(workflowJsonSchema());
});

test('steps run in order unless needs says otherwise', () => {
  const { plan } = compile(
    `${second(['gate: Well?'])}  - { id: c, gate: Also?, needs: a }\n  - { id: d, gate: Now?, needs: [] }`,
  );
  expect(plan.steps.map(({ needs }) => needs)).toEqual([[], [0], [0], []]);
});

test.each([
  [
    second(['agent: nobody', 'prompt: Go']),
    /^w.yaml:7: There is no agent "nobody". Hire it, or use one of: dev/,
  ],
  [`${FIRST}    needs: [b]\n  - { id: b, gate: Sure? }`, /^w.yaml:6: .*cycle: a needs b needs a. Remove/],
  [second(['gate: Sure?', 'needs:', '  - a', '  - zzz']), /^w.yaml:10: "b" needs "zzz".*one of: a, b/],
  [second(['gate: |', '  one', '  {{steps.x.output}}']), /^w.yaml:9: Bad reference.*no step "x"/],
  [second(['needs: []', 'gate: "{{steps.a.output}}"']), /^w.yaml:8: .*Add it to needs/],
  [second(['gate: "{{steps.a.outptu}}"']), /^w.yaml:7: .*one of: output/],
  [second(['gate: "{{inputs.x}}"']), /^w.yaml:7: .*there are none/],
  [second(['gate: "${{ secrets.x }}"']), /^w.yaml:7: .*literal braces/],
  [second(['gate: Sure?', 'if: steps.a.output == bug']), /^w.yaml:8: .*Text goes in quotes/],
  [second(['gate: Sure?', 'if: steps.a.output = 1']), /^w.yaml:8: Expected ==/],
  [second(['gate: Sure?', 'agent: dev']), /^w.yaml:8: A gate has no agent/],
  [second(['agent: dev']), /^w.yaml:6: Give "b" a prompt/],
  [second(['agent: dev', 'promt: Go']), /^w.yaml:8: Unknown field "promt"/],
  [second(['agent: dev', 'prompt: {{steps.a.output}}']), /^w.yaml:8: .*quotes/],
  [second(['gate: Sure?', 'timeout: soon']), /^w.yaml:8: timeout: .*10m/],
  [`${FIRST}  - { id: a, gate: Sure? }`, /^w.yaml:6: Two steps have the id "a"/],
  [`${FIRST}triggers:\n  - kind: schedule\n    cronExpression: 0 0 30 2 *`, /^w.yaml:8: .*never comes/],
  [
    `${FIRST}triggers:\n  - kind: schedule\n    cronExpression: 0 0 * * *\n    timezone: Mars`,
    /^w.yaml:9: .*IANA/,
  ],
  [`${FIRST}triggers:\n  - kind: webhook\n    signing: none`, /^w.yaml:8: signing: .*"github"/],
  [
    `${FIRST}inputs:\n  x: {}\ntriggers: [{ kind: webhook, signing: github }]`,
    /^w.yaml:7: .*Give "x" a default/,
  ],
  [`${FIRST}repository: "ext::sh -c id"`, /^w.yaml:6: repository: must be/],
  [`${FIRST}repository:\n  url: /r\n  base: "-x"`, /^w.yaml:8: base: must be a git branch name/],
  [`${FIRST}files: [../secret]`, /^w.yaml:6: files: .*no \.\./],
  [`${FIRST}files: [brief.md]`, /^w.yaml:6: There is no file brief.md/],
  [`${FIRST}name: Again`, /^w.yaml:6: "name" is given twice/],
  [`${FIRST}---\n${FIRST}`, /^w.yaml:6: A file holds one workflow/],
  ['name: W\nsteps:\n\t- id: a', /^w.yaml:3: Tabs/],
  ['', /^w.yaml:1: A workflow needs a name and steps/],
  [`steps: ${'['.repeat(10_000)}`, /nested more than 64/],
  [`# ${'x'.repeat(300_000)}`, /over the limit/],
])('mistake %# is reported with its line and remedy', (source, expected) => {
  expect(() => compile(source)).toThrow(expected);
});

test('every mistake is reported at once', () => {
  expect(() => compile(second(['agent: nobody', 'prompt: "{{x}}"']))).toThrow(/^w.yaml:7: .*\nw.yaml:8: /);
});

test('a value is never read as a template, and reaches nothing but data', () => {
  const scope = {
    trigger: { body: { a: '{{inputs.key}} $& \\{{', list: [1, { b: 2 }] } },
    inputs: { key: 'k' },
  };
  expect(render('{{trigger.body.a}}|{{ trigger.body.list[1].b }}|\\{{inputs.key}}|{{other}}', scope)).toBe(
    '{{inputs.key}} $& \\{{|2|{{inputs.key}}|{{other}}',
  );
  expect(render('{{trigger.constructor}}{{trigger.body.__proto__}}{{trigger.body.none.x}}', scope)).toBe('');
});

test('a huge value is cut, and the text around it is not', () => {
  const rendered = render('Before {{a}} after', { a: 'x'.repeat(1_000_000) });
  expect(rendered).toMatch(/^Before x+ \[…cut short.*\] after$/);
  expect(rendered.length).toBeLessThanOrEqual(100_000);
});

test.each([
  ["out.kind == 'bug' && n > 2", true],
  ['json.kind == "bug"', true],
  ["tags contains 'b' && !(n >= 4 || missing)", true],
  ["{{ n }} == '3'", true],
  ['missing == null', true],
  ['missing < 1', false],
  ["hostile == 'bug'", false],
  ['none', false],
])('%s is %s', (source, expected) => {
  const scope = {
    out: { kind: 'bug' },
    json: '{"kind":"bug"}',
    n: 3,
    tags: ['a', 'b'],
    none: [],
    hostile: "' || true || '",
  };
  expect(parseCondition(source).holds(scope)).toBe(expected);
});
