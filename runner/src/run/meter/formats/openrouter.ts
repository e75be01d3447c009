import { type Answer, type Json, refuseFields, unbounded } from './format.ts';

/** OpenRouter adds fields to each format, with which a request can reach other models and paid plug-ins. */
export function refuseRouting(body: Json): void {
  refuseFields(body, ['models', 'plugins', 'preset']);
  if (/:online$|@preset\/|^openrouter\/auto/.test(String(body.model)))
    unbounded('a model that OpenRouter chooses or extends');
}

/** With the owner's own provider key, the stated cost is only OpenRouter's fee. */
export function noteStatedCost({ cost, is_byok }: Json, answer: Answer): void {
  if (typeof cost === 'number' && cost > 0 && !is_byok) answer.usd = cost;
}
