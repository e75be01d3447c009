import type { ContentBlock } from '@modelcontextprotocol/sdk/types.js';

/** A tool's result that is MCP content already, such as an image, and reaches an MCP agent as it is. */
export class ToolContent {
  readonly content: ContentBlock[];
  readonly structuredContent: unknown;

  constructor(content: ContentBlock[], structuredContent?: unknown) {
    this.content = content;
    this.structuredContent = structuredContent;
  }
}
