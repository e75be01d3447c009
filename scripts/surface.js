// Checks that every command, flag, route, field and tool of each release is still there.
// For a new release, record its list once: node scripts/surface.js --record
import { globSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { routes } from '../shared/src/api/routes.ts';
import { fieldsOf } from './fields.js';
import { allCommands } from './program.js';

const FOLDER = 'test/homes/surfaces';

async function surface() {
  const entries = {};
  const add = (name, items) => {
    entries[name] = [...new Set(items)].sort().join(' ');
  };
  for (const { command, words } of await allCommands())
    add(['company-agents', ...words].join(' '), [
      ...command.aliases(),
      ...command.options.flatMap(({ short, long }) => [short ?? [], long ?? []].flat()),
    ]);
  for (const { method, path, query, body, response } of Object.values(routes)) {
    const named = (part, schema, io) => fieldsOf(schema, io).map((field) => part + field);
    add(`${method} ${path}`, [
      ...named('query', query, 'input'),
      ...named('body', body, 'input'),
      ...named('answer', response, 'output'),
    ]);
  }
  // A tool is made only once a run has it, so tools are read from the source.
  for (const path of globSync('runner/src/**/*.ts').filter((each) => !each.endsWith('.test.ts'))) {
    for (const [, name, input] of readFileSync(path, 'utf8').matchAll(
      /defineTool\(\{\s*name: '(\w+)',.*?input: (.*?)\brun\b/gs,
    ))
      add(
        `tool ${name}`,
        [...input.replace(/'.*'/g, '').matchAll(/[{,]\s+(\w+)(?=[:,]| \})/g)].map(([, argument]) => argument),
      );
  }
  return entries;
}

const now = await surface();
if (process.argv[2] === '--record') {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  writeFileSync(`${FOLDER}/${version}.json`, `${JSON.stringify(now, null, 2)}\n`, { flag: 'wx' });
}
for (const file of readdirSync(FOLDER)) {
  for (const [name, items] of Object.entries(JSON.parse(readFileSync(`${FOLDER}/${file}`, 'utf8')))) {
    const present = new Set(now[name]?.split(' '));
    // An enumeration may have become free text.
    const isOpen = (field) => present.has(field) && !now[name].includes(`${field}=`);
    const gone =
      name in now
        ? items.split(' ').filter((item) => item && !present.has(item) && !isOpen(item.split('=')[0]))
        : ['all of it'];
    if (!gone.length) continue;
    console.error(`${file} has ${name}, which has lost: ${gone.join(', ')}`);
    process.exitCode = 1;
  }
}
