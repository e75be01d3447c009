import { routeEntries } from '@company-agents/shared/api/routes';
import { newAgent } from '@company-agents/shared/contract/agents';
import { readBySchema } from '@company-agents/shared/input/read';
import { parse } from '@company-agents/shared/parse';
import { compileWorkflow } from '@company-agents/shared/workflows/compile';
import { readWorkflowFile } from '@company-agents/shared/workflows/file';
import { workflowFile } from '@company-agents/shared/workflows/file-schema';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { orRefusal } from '../../../test/support/fuzz.ts';
import { everyKey, slipsOf } from '../../../test/support/slips.ts';
import { checkAgent } from '../adapters/agent-check.ts';
import { settingsSchemaOf } from '../adapters/agent-settings.ts';
import { listAdapters } from '../adapters/registry.ts';
import { RUNNER_TOOLS } from '../adapters/tool-names.ts';
import { UserError } from '../base/errors.ts';
import { parseConfig } from '../config/load.ts';
import { configFile } from '../config/schema.ts';
import { offeredTools } from '../equipment/integrations/terms.ts';
import { memoryTools } from '../equipment/memory/tools.ts';
import { colleagueTools } from '../equipment/tools/colleagues.ts';
import { peopleTools } from '../equipment/tools/people.ts';
import { workTools } from '../equipment/tools/work.ts';
import { fromInline } from '../packages/files.ts';
import { conventionalPath } from '../packages/format/layout.ts';
import { readPackage } from '../packages/format/package.ts';
import { FRONT_MATTER, ownSidecar, paperclipSidecar } from '../packages/format/schemas.ts';
import { defineTool } from '../run/tool.ts';
import { allows } from '../run/tool-registry.ts';
import { readBody } from './typed-input.ts';

/** Each slip must give the clean result, a refusal, or a new warning that names it. It returns how many were tried. */
function expectNoSilence(keys, read) {
  const silent = [];
  for (const { place, sample, slips } of keys) {
    const { value: clean, refusal } = orRefusal(() => read(sample));
    expect(refusal, `The sample for ${place}`).toBeUndefined();
    for (const { names, input } of slips) {
      const { value } = orRefusal(() => read(input));
      if (!value || JSON.stringify(value.result) === JSON.stringify(clean.result)) continue;
      const warned = (value.warnings ?? [])
        .filter((warning) => !clean.warnings?.includes(warning))
        .join('\n');
      if (!names.some((name) => warned.includes(name))) silent.push(JSON.stringify(input));
    }
  }
  expect(silent).toEqual([]);
  return keys.flatMap(({ slips }) => slips).length;
}

const named = (name, sampleWith) => ({
  place: name,
  sample: sampleWith(name),
  slips: slipsOf(name).map((slip) => ({ names: [slip], input: sampleWith(slip) })),
});

const config = parseConfig('{}', 'config.json');
const known = { config, adapters: listAdapters(config, {}) };

function readFiles(files) {
  const docs = {
    'COMPANY.md': '---\nname: Acme\n---\n',
    ...Object.fromEntries(
      ['agent', 'team', 'project', 'task'].map((kind) => [conventionalPath(kind, 'dev'), 'Text']),
    ),
    'tasks/weekly/TASK.md': '---\nrecurring: true\n---\n',
  };
  const pkg = readPackage({ files: fromInline({ ...docs, ...files }), entry: '.' });
  const result = [pkg.company, ...pkg.docs].map(({ front, own, paperclip }) => ({ front, own, paperclip }));
  return { result, warnings: pkg.warnings };
}

test('the check itself finds a reader that drops a key', () => {
  const dropping = (input) => ({ result: configFile.strip().safeParse(input).data });
  expect(() => expectNoSilence(everyKey(configFile), dropping)).toThrow();
});

test('config.json', () => {
  const read = (input) => ({ result: parseConfig(JSON.stringify(input), 'config.json') });
  expect(expectNoSilence(everyKey(configFile), read)).toBeGreaterThan(500);
});

test('a workflow file', () => {
  const read = (input) => {
    const { file, warnings } = readWorkflowFile(stringify(input), 'w.yaml');
    return { result: file, warnings };
  };
  expect(expectNoSilence(everyKey(workflowFile), read)).toBeGreaterThan(500);
});

test.each([
  ['.company-agents.yaml', ownSidecar],
  ['.paperclip.yaml', paperclipSidecar],
])('%s', (file, schema) => {
  const keys = everyKey(schema, (path) => (path.join() === 'routines' ? 'weekly' : 'dev'));
  expect(expectNoSilence(keys, (input) => readFiles({ [file]: stringify(input) }))).toBeGreaterThan(300);

  const settings = { agents: { dev: file === '.paperclip.yaml' ? { role: 'cook' } : { taskBudgetUsd: 1 } } };
  const names = [
    named('dev', (slug) => ({ [file]: stringify({ agents: { [slug]: settings.agents.dev } }) })),
    named(file, (name) => ({ [name]: stringify(settings) })),
  ];
  expectNoSilence(names, readFiles);
});

test.each(Object.keys(FRONT_MATTER))('the front matter of a %s', (kind) => {
  const path = conventionalPath(kind === 'routine' ? 'task' : kind, 'other');
  const more = kind === 'routine' ? { '.paperclip.yaml': 'routines: { other: {} }' } : {};
  const read = (input) => readFiles({ ...more, [path]: `---\n${stringify(input)}---\n` });
  // A slug of `dev` would be a second document of that slug.
  const keys = everyKey(FRONT_MATTER[kind]).map((each) =>
    JSON.parse(JSON.stringify(each).replaceAll('"dev"', '"other"')),
  );
  expect(expectNoSilence(keys, read)).toBeGreaterThan(80);
});

test("a tool's arguments", () => {
  const tried = [...workTools, ...colleagueTools, ...peopleTools, ...memoryTools].map((tool) =>
    expectNoSilence(everyKey(tool.input), (input) => {
      const warnings = [];
      const run = { log: { write: (_, text) => warnings.push(text) } };
      return { result: defineTool({ ...tool, run: (_, args) => [args] }).run(run, input), warnings };
    }),
  );
  expect(tried.reduce((sum, count) => sum + count)).toBeGreaterThan(400);
});

test('the requests that flags and forms make', () => {
  const tried = routeEntries.flatMap(([name, { body, direct }]) => {
    if (!body || direct) return [];
    // Each new record gets a random id.
    const read = (input) => {
      const warnings = [];
      const given = readBody(body, input, undefined, (message) => warnings.push(message));
      return { result: { ...parse(body, given, 'request'), id: undefined }, warnings };
    };
    // No sample can be made up for a request that carries a key or a signature.
    const keys = everyKey(body).filter(({ sample }) => body.safeParse(sample).success);
    return expectNoSilence(keys, read) ? name : [];
  });
  expect(tried).toEqual(
    expect.arrayContaining(['agents.create', 'tasks.create', 'routines.create', 'projects.create']),
  );
});

function readAgent(fields) {
  const agent = newAgent.parse({ name: 'Dev', adapterType: 'claude-code', ...fields });
  return { agent, warnings: checkAgent(agent, known).map(({ message }) => message) };
}

test.each([...known.adapters.keys()])('the adapterConfig of %s', (adapterType) => {
  const read = (adapterConfig) => {
    const { agent, warnings } = readAgent({ adapterType, adapterConfig });
    const { value } = readBySchema(settingsSchemaOf(known.adapters.get(adapterType)), agent.adapterConfig);
    const result = { ...agent.adapterConfig, ...value };
    // A choice that is not one is named by its key.
    if (warnings.some((warning) => warning.includes('Invalid option'))) throw new UserError(warnings.join());
    return { result, warnings };
  };
  expect(expectNoSilence(everyKey(settingsSchemaOf(known.adapters.get(adapterType))), read)).toBeGreaterThan(
    3,
  );
});

test.each(['allowTools', 'denyTools'])('the names in %s', (list) => {
  const read = (name) => {
    const { agent, warnings } = readAgent({ policy: { [list]: [name] } });
    return { result: RUNNER_TOOLS.filter((tool) => allows(agent.policy, { name: tool })), warnings };
  };
  expect(
    expectNoSilence(
      RUNNER_TOOLS.map((name) => named(name, String)),
      read,
    ),
  ).toBeGreaterThan(100);
});

test.each(['tools', 'approval', 'prices'])("the names in an integration's %s", (list) => {
  const tools = [{ name: 'delete_contact' }, { name: 'list_contacts' }];
  const read = (name) => {
    const crm = { command: 'crm', [list]: list === 'prices' ? { [name]: 1 } : [name] };
    const { integrations } = parseConfig(JSON.stringify({ integrations: { crm } }), 'config.json');
    const { offered, warnings } = offeredTools('crm', integrations.crm, tools);
    return { result: offered, warnings };
  };
  const keys = ['delete_contact', 'crm_delete_contact', 'crm_delete_*'].map((name) => named(name, String));
  expect(expectNoSilence(keys, read)).toBeGreaterThan(15);
});

test("the name of a workflow's agent", () => {
  const agents = ['code-reviewer', 'dev'].map((slug) => ({ id: crypto.randomUUID(), slug }));
  const read = (agent) => {
    const source = stringify({ name: 'W', steps: [{ id: 'a', agent, prompt: 'Go' }] });
    return { result: compileWorkflow(source, { fileName: 'w.yaml', agents }).plan };
  };
  expect(expectNoSilence([named('code-reviewer', String)], read)).toBeGreaterThan(5);
});

test.each([
  [{}, ['claude-sonnet-*', 'Anthropic/Claude-Haiku-4-5', 'gpt-*', '*opus*'], []],
  [{ model: 'sonnet' }, ['claude-sonnet-*'], []],
  [{}, ['Sonnet', 'claude-sonet-*'], ['"Sonnet" matches no', '"claude-sonet-*" matches no']],
  [{ model: 'claude-opus-4-6' }, ['claude-sonnet-*'], ["leaves out the agent's own model"]],
  [{ adapterType: 'example' }, ['gpt-*'], ['not metered']],
])('an agent with %j that is limited to %j', (fields, models, expected) => {
  expect(readAgent({ ...fields, policy: { models } }).warnings).toEqual(
    expected.map((text) => expect.stringContaining(text)),
  );
});
