import { hash } from 'node:crypto';
import type { Usage } from '@company-agents/shared/money/usage';
import { promptTokens } from '../../adapters/pricing/rates.ts';
import { type Format, isObject, type ModelRequest } from './formats/format.ts';

/** What a provider adds to a prompt, such as its instructions on using tools; and to each later turn. */
const PROMPT_MARGIN = 800;
const TURN_MARGIN = 100;
/** Enough for a conversation and its subagents. */
const KEPT_ANCHORS = 32;

/** A prompt without its text: how often each part occurs, and the most tokens that it can have. */
export type Outline = Map<string, { times: number; tokens: number }>;

interface MeasuredPart {
  part: unknown;
  digest: string;
  tokens: number;
}

/** The most tokens that a prompt can have. `counted` of them are known from the provider. */
export interface PromptBound {
  tokens: number;
  counted: number;
}

/** No tokenizer makes more than one token of a byte, though some expand characters by NFKC first. */
function tokensIn(part: unknown, json: string, tokensOf: ModelRequest['tokensOf']): number {
  const bytes = Buffer.byteLength(json);
  let tokens = bytes === json.length ? bytes : Math.max(bytes, Buffer.byteLength(json.normalize('NFKC')));
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return;
    const stated = isObject(node) ? tokensOf(node) : undefined;
    if (stated !== undefined) tokens += stated - JSON.stringify(node).length;
    else for (const [name, child] of Object.entries(node)) if (!TOOL_DATA.has(name)) visit(child);
  };
  visit(part);
  return tokens;
}

/** A tool's arguments and schema are text to the model, even where they look like an image block. */
const TOOL_DATA = new Set(['input', 'args', 'response', 'input_schema', 'parameters']);

/** A run's recent calls, whose provider's counts bound the requests that repeat their parts. */
export class Anchors {
  #calls: { model: string; outline: Outline; usage: Usage }[] = [];
  #last: { model: string; format: Format; parts: MeasuredPart[] } | undefined;

  /** Most of a request repeats the last one, and comparing a part is far quicker than measuring it again. */
  outlineOf({ model, parts, tokensOf }: ModelRequest, format: Format): Outline {
    const earlier = this.#last?.model === model && this.#last.format === format ? this.#last.parts : [];
    const measured = parts.map((part, index) => {
      const before = earlier[index];
      if (before && isSameJson(before.part, part)) return before;
      const json = JSON.stringify(part);
      return { part, digest: hash('sha256', json, 'base64'), tokens: tokensIn(part, json, tokensOf) };
    });
    this.#last = { model, format, parts: measured };
    const outline: Outline = new Map();
    for (const { digest, tokens } of measured)
      outline.set(digest, { times: (outline.get(digest)?.times ?? 0) + 1, tokens });
    return outline;
  }

  add(model: string, outline: Outline, usage: Usage): void {
    const isExtended = (earlier: Outline) => earlier.keys().every((digest) => outline.has(digest));
    const others = this.#calls.filter((call) => call.model !== model || !isExtended(call.outline));
    this.#calls = [{ model, outline, usage }, ...others.slice(0, KEPT_ANCHORS - 1)];
  }

  /** The lowest of the bounds: by bytes alone, and by each earlier call's count plus the bytes that are new. */
  bound(model: string, outline: Outline): PromptBound {
    let best = { tokens: newTokens(outline) + PROMPT_MARGIN, counted: 0 };
    for (const call of this.#calls) {
      if (call.model !== model) continue;
      const added = newTokens(outline, call.outline);
      // The earlier answer's thinking may come back as input, in a form that hides its length.
      const counted = promptTokens(call.usage) + (added ? call.usage.outputTokens : 0);
      if (counted + added + TURN_MARGIN < best.tokens)
        best = { tokens: counted + added + TURN_MARGIN, counted };
    }
    return best;
  }
}

/** Node's own deep comparison takes four times as long, since it looks for all that JSON cannot hold. */
function isSameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => isSameJson(item, b[index]));
  if (!isObject(a) || !isObject(b)) return false;
  const [names, others] = [Object.keys(a), Object.keys(b)];
  return (
    names.length === others.length &&
    names.every((name, index) => name === others[index] && isSameJson(a[name], b[name]))
  );
}

function newTokens(outline: Outline, earlier?: Outline): number {
  let sum = 0;
  for (const [digest, { times, tokens }] of outline) {
    const more = times - (earlier?.get(digest)?.times ?? 0);
    if (more > 0) sum += more * tokens;
  }
  return sum;
}

/** A provider's counter gives an estimate, so its answer gets a margin. */
export const withCounterMargin = (counted: number | undefined): number | undefined =>
  counted && Math.ceil(counted * 1.05) + PROMPT_MARGIN;
