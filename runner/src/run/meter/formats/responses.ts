import {
  cachesForAnHour,
  count,
  DEFAULT_SEARCHES,
  type Format,
  isObject,
  type Json,
  limitIn,
  list,
  modelIn,
  nestedUsage,
  object,
  objects,
  refuseFields,
  UNCOUNTED,
  unbounded,
} from './format.ts';
import { cacheCounts, mediaTokens, premiumOf } from './openai.ts';
import { noteStatedCost, refuseRouting } from './openrouter.ts';

/** Tools that the runtime runs. Any other runs at the provider, and is billed there. */
const CLIENT_TOOL =
  /^(function|custom|namespace|local_shell|apply_patch|computer|computer_use_preview|tool_search)$/;
const COUNTED_FIELDS = [
  ...['model', 'instructions', 'input', 'tools', 'tool_choice', 'text', 'reasoning'],
  ...['previous_response_id', 'conversation'],
];

const isSearch = ({ type }: Json) => /^web_search/.test(String(type));
const isLocalShell = ({ type, environment }: Json) =>
  type === 'shell' && (object(environment).type ?? 'local') === 'local';

/** OpenAI's Responses API. */
export const responses: Format = {
  route: /^\/responses$/,

  read(body, path) {
    refuseFields(body, ['background', 'prompt', 'context_management']);
    refuseRouting(body);
    const model = modelIn(body.model);
    const tools = [body, ...objects(body.input)].flatMap((holder) => objects(holder.tools));
    for (const tool of tools) {
      if (!CLIENT_TOOL.test(String(tool.type)) && !isSearch(tool) && !isLocalShell(tool))
        unbounded(`the provider's own tool "${tool.type}"`);
    }
    const mostSearches = limitIn(body.max_tool_calls, 'max_tool_calls');
    const searching = tools.some(isSearch);
    const history = body.previous_response_id ?? body.conversation;
    const stored = { history };
    return {
      model,
      parts: [
        ...[body.instructions, body.tools, body.text, body.input].flatMap(list),
        ...(history ? [stored] : []),
      ],
      tokensOf: (node) => (node === stored ? UNCOUNTED : mediaTokens(node, model)),
      repeatable: !history && body.truncation !== 'auto',
      asked: limitIn(body.max_output_tokens, 'max_output_tokens'),
      searches: searching ? (mostSearches ?? DEFAULT_SEARCHES) : 0,
      cachesForAnHour: cachesForAnHour(body),
      premium: premiumOf(body),
      changes: (limit) => ({
        ...(limit && { max_output_tokens: limit }),
        ...(searching && mostSearches === undefined && { max_tool_calls: DEFAULT_SEARCHES }),
      }),
      counter: () => ({
        path: `${path}/input_tokens`,
        body: Object.fromEntries(COUNTED_FIELDS.map((field) => [field, body[field]])),
        field: 'input_tokens',
      }),
    };
  },

  note(event, answer) {
    const response = isObject(event.response) ? event.response : event;
    if (event.type === 'error' || response.error || response.status === 'failed') answer.failed = true;
    if (event.type === 'response.output_item.added') answer.begun = true;
    if (object(response.incomplete_details).reason === 'max_output_tokens') answer.cut = true;
    const { usage, status } = response;
    if (!isObject(usage) || status === 'in_progress') return;
    const { read, written } = cacheCounts(usage.input_tokens_details);
    answer.usage = nestedUsage(
      count(usage.input_tokens),
      count(read),
      count(written),
      count(usage.output_tokens),
    );
    // Opening a page, or looking in one, has no fee.
    answer.searches = objects(response.output).filter(
      ({ type, action }) => type === 'web_search_call' && (object(action).type ?? 'search') === 'search',
    ).length;
    answer.final = true;
    noteStatedCost(usage, answer);
  },
};
