import {
  blocksOf,
  cachesForAnHour,
  count,
  type Format,
  isObject,
  limitIn,
  list,
  modelIn,
  nestedUsage,
  object,
  objects,
  refuseFields,
  unbounded,
  withoutCacheMark,
} from './format.ts';
import { cacheCounts, mediaTokens, premiumOf } from './openai.ts';
import { noteStatedCost, refuseRouting } from './openrouter.ts';

const LIMIT_FIELDS = ['max_completion_tokens', 'max_tokens'];
/** OpenAI's newer models refuse `max_tokens`, and many other servers know nothing else. */
const OPENAI_MODEL = /^(gpt-(?!oss)|o\d|chatgpt)/;

/** OpenAI's Chat Completions API, which most other providers speak too. */
export const chat: Format = {
  route: /^\/chat\/completions$/,

  read(body) {
    refuseFields(body, ['audio', 'prediction', 'search_parameters']);
    refuseRouting(body);
    const model = modelIn(body.model);
    for (const { type = 'function' } of objects(body.tools))
      if (type !== 'function' && type !== 'custom') unbounded(`the provider's own tool "${type}"`);
    const given = LIMIT_FIELDS.filter((field) => limitIn(body[field], field) !== undefined);
    const fields = given.length ? given : [OPENAI_MODEL.test(model) ? 'max_completion_tokens' : 'max_tokens'];
    const streamOptions = object(body.stream_options);
    return {
      model,
      parts: [
        ...[body.tools, body.functions, body.response_format].flatMap(list).map(withoutCacheMark),
        ...blocksOf(body.messages),
      ],
      tokensOf: (node) => mediaTokens(node, model),
      repeatable: !list(body.transforms).length,
      // Some servers take a limit of 0 for none.
      asked: Math.max(0, ...given.map((field) => Number(body[field]))) || undefined,
      answers: limitIn(body.n, 'n'),
      searches: body.web_search_options || searchesAlways(model) ? 1 : 0,
      cachesForAnHour: cachesForAnHour(body),
      premium: premiumOf(body),
      changes: (limit) => ({
        ...(limit && Object.fromEntries(fields.map((field) => [field, limit]))),
        ...(Boolean(body.stream) &&
          streamOptions.include_usage !== true && {
            stream_options: { ...streamOptions, include_usage: true },
          }),
      }),
    };
  },

  note(event, answer, { model }) {
    const choices = objects(event.choices);
    if (event.error) answer.failed = true;
    else if (choices.length) answer.begun = true;
    if (choices.some((choice) => choice.finish_reason === 'length')) answer.cut = true;
    // Some servers send a running count with every chunk.
    if (!choices.length || choices.some((choice) => choice.finish_reason || choice.message))
      answer.final ||= isObject(event.usage) || Boolean(choices.length && answer.usage);
    const { usage } = event;
    if (!isObject(usage)) return;
    const { read = usage.prompt_cache_hit_tokens, written } = cacheCounts(usage.prompt_tokens_details);
    const input = count(usage.prompt_tokens);
    // Some servers count thinking only in the total.
    const output = Math.max(count(usage.completion_tokens), count(usage.total_tokens) - input);
    answer.usage = nestedUsage(input, count(read), count(written), output);
    answer.searches = searchesAlways(model) ? 1 : 0;
    noteStatedCost(usage, answer);
  },
};

const searchesAlways = (model: string) => /-search-(preview|api)/.test(model);
