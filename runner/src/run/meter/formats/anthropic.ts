import {
  blocksOf,
  cachesForAnHour,
  count,
  DEFAULT_SEARCHES,
  type Format,
  isObject,
  type Json,
  limitIn,
  list,
  modelIn,
  object,
  objects,
  refuseFields,
  thinkingUnder,
  UNCOUNTED,
  unbounded,
  withoutCacheMark,
} from './format.ts';
import { refuseRouting } from './openrouter.ts';

/** Anthropic scales a larger image down to this many tokens. */
const IMAGE_TOKENS = 4784;
/** Tools that the runtime runs, but whose definitions the provider adds to the prompt. */
const BUILT_IN_TOOL = /^(bash|text_editor|computer|memory)_\d+$/;
const BUILT_IN_TOOL_TOKENS = 2500;
const LEAST_THINKING = 1024;
const COUNTED_FIELDS = ['model', 'system', 'messages', 'tools', 'tool_choice', 'thinking'];

const isSearch = ({ type }: Json) => /^web_search_\d+$/.test(String(type));

/** Anthropic's Messages API. */
export const anthropic: Format = {
  route: /^\/messages$/,

  read(body, path) {
    refuseFields(body, ['mcp_servers', 'container', 'fallbacks']);
    refuseRouting(body);
    const tools = objects(body.tools);
    for (const tool of tools) {
      const type = String(tool.type ?? 'custom');
      if (type !== 'custom' && !BUILT_IN_TOOL.test(type) && !isSearch(tool))
        unbounded(`the provider's own tool "${type}"`);
    }
    const searchTools = tools.filter(isSearch);
    const edits = objects(object(body.context_management).edits).map(({ type }) => String(type));
    if (edits.some((type) => type.startsWith('compact'))) unbounded('compaction at the provider');
    const thinking = object(body.thinking);
    const thinkingBudget = limitIn(thinking.budget_tokens, 'thinking.budget_tokens');
    const withLimit = (tool: Json) => ({ ...tool, max_uses: tool.max_uses ?? DEFAULT_SEARCHES });
    return {
      model: modelIn(body.model),
      parts: [
        ...tools.map(withoutCacheMark),
        ...list(body.system).map(withoutCacheMark),
        ...blocksOf(body.messages),
        ...list(object(body.output_config).format ?? body.output_format),
      ],
      tokensOf: (node) => tokensOf(node, tools),
      repeatable: edits.every((type) => type.startsWith('clear_thinking')),
      asked: limitIn(body.max_tokens, 'max_tokens'),
      leastOutput: thinkingBudget && LEAST_THINKING + 1,
      searches: searchTools.reduce(
        (sum, tool) => sum + (limitIn(tool.max_uses, 'max_uses') ?? DEFAULT_SEARCHES),
        0,
      ),
      cachesForAnHour: cachesForAnHour(body),
      premium: premiumOf(body),
      changes: (limit) => ({
        ...(limit && { max_tokens: limit }),
        ...(limit &&
          (thinkingBudget ?? 0) >= limit && {
            thinking: { ...thinking, budget_tokens: thinkingUnder(limit) },
          }),
        ...(searchTools.some((tool) => typeof tool.max_uses !== 'number') && {
          tools: tools.map((tool) => (isSearch(tool) ? withLimit(tool) : tool)),
        }),
      }),
      counter: () => ({
        path: `${path}/count_tokens`,
        body: Object.fromEntries(COUNTED_FIELDS.map((field) => [field, body[field]])),
        field: 'input_tokens',
      }),
    };
  },

  note(event, answer) {
    const { type } = event;
    if (type === 'error') answer.failed = true;
    if (type === 'content_block_start') answer.begun = true;
    if ((object(event.delta).stop_reason ?? event.stop_reason) === 'max_tokens') answer.cut = true;
    const usage = type === 'message_start' ? object(event.message).usage : event.usage;
    if (!isObject(usage)) return;
    // Counts are cumulative, and a later event may leave out what it does not change.
    const before = answer.usage;
    const latest = (value: unknown, earlier = 0) => count(value) || earlier;
    answer.usage = {
      inputTokens: latest(usage.input_tokens, before?.inputTokens),
      cacheReadTokens: latest(usage.cache_read_input_tokens, before?.cacheReadTokens),
      cacheWriteTokens: latest(usage.cache_creation_input_tokens, before?.cacheWriteTokens),
      cacheWrite1hTokens: latest(
        object(usage.cache_creation).ephemeral_1h_input_tokens,
        before?.cacheWrite1hTokens,
      ),
      outputTokens: latest(usage.output_tokens, before?.outputTokens),
    };
    answer.searches = latest(object(usage.server_tool_use).web_search_requests, answer.searches);
    answer.final = type !== 'message_start';
  },
};

function tokensOf({ type, source, tool_name }: Json, tools: Json[]): number | undefined {
  if (typeof type !== 'string') return undefined;
  if (type === 'image' && source) return IMAGE_TOKENS;
  if (type === 'document' && source)
    return ['text', 'content'].includes(String(object(source).type)) ? undefined : UNCOUNTED;
  // A deferred tool's definition joins the prompt only where it is referred to.
  if (type === 'tool_reference')
    return Buffer.byteLength(JSON.stringify(tools.filter(({ name }) => name === tool_name)));
  return BUILT_IN_TOOL.test(type) ? BUILT_IN_TOOL_TOKENS : undefined;
}

/** Fast mode's price differs by model. Six times the list price is the dearest that has been charged. */
function premiumOf({ speed, inference_geo }: Json) {
  const factor = (speed === 'fast' ? 6 : 1) * (inference_geo === 'us' ? 1.1 : 1);
  return { factor, exact: speed !== 'fast' };
}
