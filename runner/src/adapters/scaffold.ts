import { VERSION } from '@company-agents/shared/version';

/** The files of a new adapter package, by path. They pass their own tests as they are. */
export function scaffold(name: string): Record<string, string> {
  const className = `${name.replace(/(?:^|-)(\w)/g, (_, first: string) => first.toUpperCase())}Adapter`;
  const manifest = {
    name: `company-agents-adapter-${name}`,
    version: '0.1.0',
    type: 'module',
    main: 'index.js',
    scripts: { test: 'node --test' },
    peerDependencies: { 'company-agents': `>=${VERSION}` },
  };
  return {
    'package.json': `${JSON.stringify(manifest, null, 2)}\n`,
    'index.js': adapter(name, className),
    'index.test.js': tests(className),
    'README.md': readme(name),
  };
}

const adapter = (name: string, className: string) => `import { ProcessAdapter } from 'company-agents/sdk';

/** @import { Cost, Event, RunContext, ToolResult } from 'company-agents/sdk' */

export default class ${className} extends ProcessAdapter {
  name = '${name}';
  prerequisites = ['Install ${name}, and put it on the PATH.'];
  /** It knows its cost only at the end. Say 'live' once it reports each model call. */
  abilities = /** @type {const} */ ({ usage: 'end', holds: false, resumes: false });

  /** @param {{ bin?: string }} config The entry's \`config\` in config.json. */
  constructor(config = {}) {
    super();
    this.bin = config.bin ?? '${name}';
  }

  /** @param {RunContext} ctx */
  async launch(ctx) {
    await this.spawn({ bin: this.bin });
    this.writeToStdin(\`\${JSON.stringify({ instructions: ctx.instructions, prompt: ctx.prompt })}\\n\`);
  }

  /**
   * @param {string} line
   * @returns {Event | null}
   */
  onOutput(line) {
    const [, kind, rest = ''] = line.match(/^(\\w+): (.*)/) ?? [];
    if (kind === 'PROGRESS') return { type: 'progress', summary: rest };
    if (kind === 'TOOL') return { ...JSON.parse(rest), type: 'tool_call' };
    if (kind === 'DONE') return { type: 'complete', output: JSON.parse(rest) };
    return null;
  }

  /** @param {ToolResult} result */
  onToolResult(result) {
    this.writeToStdin(\`\${JSON.stringify(result)}\\n\`);
  }

  /**
   * @param {Event} event
   * @returns {Cost | null}
   */
  extractCost(event) {
    const usage = event.type === 'complete' && event.output?.usage;
    return usage ? { model: usage.model, inputTokens: usage.input, outputTokens: usage.output } : null;
  }
}
`;

const tests = (className: string) => `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AdapterTestHarness } from 'company-agents/sdk/testing';
import ${className} from './index.js';

test('it answers a tool call, completes and reports its cost', async () => {
  const result = await new AdapterTestHarness(new ${className}()).runFakeTask({
    scriptedOutput: [
      'TOOL: {"id":1,"tool":"read_task"}',
      'DONE: {"usage":{"model":"gpt-5","input":100,"output":20}}',
    ],
  });
  assert.equal(result.status, 'complete');
  assert.match(result.received[1], /A fake task/);
  assert.deepEqual(result.costs, [{ model: 'gpt-5', inputTokens: 100, outputTokens: 20 }]);
});

test('it can be killed', async () => {
  const harness = new AdapterTestHarness(new ${className}());
  const result = await harness.runFakeTask({ scriptedOutput: ['PROGRESS: working'], kill: true });
  assert.equal(result.status, 'kill');
});
`;

const readme = (name: string) => `# ${name} for Company Agents

Runs agents on \`${name}\`, which must be installed and on the runner's \`PATH\`.

Add it under \`adapters\` in \`config.json\`, by its package name or the path of this folder:

\`\`\`json
{ "${name}": { "type": "module", "module": "company-agents-adapter-${name}", "config": {} } }
\`\`\`

To run the tests: \`npm install\`, then \`npm test\`.
`;
