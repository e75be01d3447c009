import { globSync, readFileSync } from 'node:fs';
import { ESSENTIAL_TOOLS } from '../runner/src/adapters/tool-names.ts';
import { attachFile } from '../runner/src/equipment/attachments/tools.ts';
import { memoryTools } from '../runner/src/equipment/memory/tools.ts';
import { colleagueTools } from '../runner/src/equipment/tools/colleagues.ts';
import { peopleTools } from '../runner/src/equipment/tools/people.ts';
import { workTools } from '../runner/src/equipment/tools/work.ts';
import { keyLine } from './reference-configuration.js';

const EVERY_RUN = [...workTools, attachFile, ...colleagueTools, ...peopleTools, ...memoryTools];

function section(tool) {
  const { properties = {}, required = [] } = tool.inputSchema();
  const keys = Object.entries(properties).map(([key, node]) =>
    keyLine(key, node, required.includes(key) ? ', required' : ''),
  );
  return [`### ${tool.name}`, tool.description, keys.join('\n') || []].flat();
}

/** These tools are made only once a run has them, so they are read from the source. */
const otherTools = () =>
  globSync('runner/src/equipment/**/*.ts')
    .filter((path) => !path.endsWith('.test.ts'))
    .sort()
    .flatMap((path) => [
      ...readFileSync(path, 'utf8').matchAll(/defineTool\(\{\s*name: '(\w+)',\s*description:\s*(.)(.*)\2,/g),
    ])
    .filter(([, name]) => !EVERY_RUN.some((tool) => tool.name === name))
    .map(([, name, , description]) => `- \`${name}\`: ${description}`);

/** The paragraphs of the page on agents' tools. */
export const toolSections = () => [
  'An agent calls these over [stdio](../own-agents.md#the-stdio-protocol), or over MCP at `MCP_SERVER_URL` with\n`CA_LEASE_TOKEN` as the bearer token. They are described here in the words that the agent reads, in which\nits "envelope" is the budget that is reserved for its run.',
  `No policy can take these away: ${ESSENTIAL_TOOLS.map((name) => `\`${name}\``).join(', ')}.`,
  '## In every run',
  ...EVERY_RUN.flatMap(section),
  '## In some runs',
  "These come with [held actions](../security.md#held-actions), [services](../integrations.md#services) and reviews.\nMCP's `tools/list` gives their arguments.",
  otherTools().join('\n'),
];
