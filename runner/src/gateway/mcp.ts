import { readBytes } from '@company-agents/shared/api/request';
import { LIMITS } from '@company-agents/shared/limits';
import { parseJson } from '@company-agents/shared/parse';
import { VERSION } from '@company-agents/shared/version';
import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import { CallToolRequestSchema, ListToolsRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import type { Run } from '../run/run.ts';
import { ToolContent } from '../run/tool-content.ts';

/** Answers one MCP request for a run. The lease token is the session, so the server keeps none of its own. */
export function serveMcp(run: Run, request: Request): Promise<Response> {
  const server = new Server({ name: 'company-agents', version: VERSION }, { capabilities: { tools: {} } });

  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: run.tools.list().map((tool) => ({
      name: tool.name,
      description: tool.description,
      inputSchema: { ...tool.inputSchema(), type: 'object' as const },
    })),
  }));

  server.setRequestHandler(CallToolRequestSchema, async ({ params }) => {
    await run.link.reporter.backpressure();
    const answer = await run.tools.call(params.name, params.arguments ?? {});
    const asText = (text: string) => ({ type: 'text' as const, text });
    const result =
      answer.ok && answer.value instanceof ToolContent
        ? answer.value.content
        : [asText(answer.ok ? JSON.stringify(answer.value) : answer.error)];
    return {
      isError: !answer.ok,
      content: [...result, ...remarksFor(run).map(asText)],
    };
  });

  return answerMcp(server, request);
}

export async function answerMcp(server: Server, request: Request): Promise<Response> {
  const body = Buffer.from(await readBytes(request, LIMITS.requestBytes)).toString();
  const parsedBody = parseJson(body, 'request body');
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
  await server.connect(transport);
  try {
    return await transport.handleRequest(request, { parsedBody });
  } finally {
    await server.close();
  }
}

/** An MCP agent has no stdin for warnings, so they are attached to its tool results. */
function remarksFor(run: Run): string[] {
  const budget = run.budget.view();
  if (run.ending) return [];
  const comments = run.inbox
    .takeUnseen()
    .map(({ id, author, body }) => ({ type: 'comment', id, author, text: body }));
  const warnings = budget.breach === 'none' ? [] : [{ type: 'budget_update', ...budget }];
  return [...comments, ...warnings].map((remark) => JSON.stringify(remark));
}
