import {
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
  thinkingUnder,
  UNCOUNTED,
  unbounded,
} from './format.ts';

const ROUTE = /\/models\/([\w.-]+):(?:generateContent|streamGenerateContent)$/;
/** An allowance: a large image is cut into tiles of 258 tokens. */
const IMAGE_TOKENS = 8000;
const SEARCH_TOOLS = ['googleSearch', 'googleSearchRetrieval', 'urlContext'];

/** Google's APIs take each field's name in snake case too. */
const camelCased = (value: unknown): Json =>
  Object.fromEntries(
    Object.entries(object(value)).map(([name, field]) => [
      name.replace(/_(\w)/g, (_, letter) => letter.toUpperCase()),
      field,
    ]),
  );

/** The Gemini API. */
export const gemini: Format = {
  route: new RegExp(`^${ROUTE.source}`),

  read(raw, path) {
    const body = camelCased(raw);
    const model = modelIn(path.match(ROUTE)?.[1]);
    const kinds = list(body.tools).flatMap((tool) => Object.keys(camelCased(tool)));
    for (const kind of kinds)
      if (kind !== 'functionDeclarations' && !SEARCH_TOOLS.includes(kind))
        unbounded(`the provider's own tool "${kind}"`);
    const config = camelCased(body.generationConfig);
    if (list(config.responseModalities).some((kind) => !/^text$/i.test(String(kind))))
      unbounded('image or audio output');
    const thinking = camelCased(config.thinkingConfig);
    const stored = { cachedContent: body.cachedContent };
    return {
      model,
      parts: [
        ...[body.systemInstruction, body.tools, config.responseSchema, config.responseJsonSchema].flatMap(
          list,
        ),
        ...objects(body.contents).flatMap(({ parts, ...rest }) => [rest, ...list(parts)]),
        ...(body.cachedContent ? [stored] : []),
      ],
      tokensOf: (node) => (node === stored ? UNCOUNTED : mediaTokens(node)),
      repeatable: true,
      asked: limitIn(config.maxOutputTokens, 'maxOutputTokens') || undefined,
      answers: limitIn(config.candidateCount, 'candidateCount'),
      searches: kinds.some((kind) => SEARCH_TOOLS.includes(kind)) ? DEFAULT_SEARCHES : 0,
      premium: /^priority$/i.test(String(body.serviceTier)) ? { factor: 2, exact: false } : undefined,
      changes(limit) {
        if (!limit) return {};
        const thinkingConfig = { ...thinking, thinkingBudget: thinkingUnder(limit) };
        const lowered = count(thinking.thinkingBudget) >= limit && { thinkingConfig };
        return {
          generation_config: undefined,
          generationConfig: { ...config, maxOutputTokens: limit, ...lowered },
        };
      },
      counter: () => ({
        path: path.replace(/:\w+$/, ':countTokens'),
        body: { generateContentRequest: { ...raw, model: `models/${model}` } },
        field: 'totalTokens',
      }),
    };
  },

  note(event, answer, { model }) {
    const candidates = objects(event.candidates);
    if (event.error) answer.failed = true;
    if (candidates.length) answer.begun = true;
    if (candidates.some(({ finishReason }) => finishReason === 'MAX_TOKENS')) answer.cut = true;
    // Every chunk has a running count, so only a reason for stopping shows that it is the last.
    if (candidates.some(({ finishReason }) => finishReason) || object(event.promptFeedback).blockReason)
      answer.final = true;
    const queries = new Set(
      candidates.flatMap((each) => list(object(each.groundingMetadata).webSearchQueries)),
    );
    // Before Gemini 3, the fee is for the request, however many queries it makes.
    if (queries.size) answer.searches = /^gemini-[12]\./.test(model) ? 1 : queries.size;
    const usage = event.usageMetadata;
    if (!isObject(usage)) return;
    const input = count(usage.promptTokenCount) + count(usage.toolUsePromptTokenCount);
    const output = count(usage.candidatesTokenCount) + count(usage.thoughtsTokenCount);
    const cached = count(usage.cachedContentTokenCount);
    answer.usage = nestedUsage(input, cached, 0, Math.max(output, count(usage.totalTokenCount) - input));
  },
};

function mediaTokens(node: Json): number | undefined {
  const media = node.inlineData ?? node.inline_data ?? node.fileData ?? node.file_data;
  if (!isObject(media)) return undefined;
  return String(camelCased(media).mimeType).startsWith('image/') ? IMAGE_TOKENS : UNCOUNTED;
}
