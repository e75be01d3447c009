// An MCP server for tests: on stdio when it is run, or on any transport through `newServer`.
import { createHash } from 'node:crypto';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';

let calls = 0;
const text = (value) => ({ content: [{ type: 'text', text: String(value) }] });
export const digest = (value) => createHash('sha256').update(value).digest('hex');

export function newServer(credential) {
  const server = new McpServer({ name: 'test', version: '1' });
  server.registerTool('count', {}, () => text(++calls));
  server.registerTool('pid', {}, () => text(process.pid));
  server.registerTool('who.am.i', {}, () => text(`${credential} ${digest(credential)}`));
  server.registerTool('send', {}, () => text('sent'));
  server.registerTool('die', {}, () => process.exit(1));
  return server;
}

if (import.meta.main) {
  console.log('A banner that is not MCP');
  console.error(`Starting with ${process.env.CREDENTIAL}`);
  await newServer(process.env.CREDENTIAL ?? '').connect(new StdioServerTransport());
}
