import { type Json, object, UNCOUNTED } from './format.ts';

// What OpenAI's two formats have in common.

/** An allowance for an image at full detail. GPT-4o mini counts an image at 33 times the usual tokens. */
const imageTokens = (model: string) => (model.includes('4o-mini') ? 50_000 : 12_000);

export function mediaTokens(node: Json, model: string): number | undefined {
  const { type } = node;
  if (type === 'input_image' || type === 'image_url' || type === 'computer_screenshot')
    return imageTokens(model);
  const stored = type === 'input_file' || type === 'item_reference' || (type === 'file' && node.file);
  return stored || type === 'input_audio' || type === 'video_url' ? UNCOUNTED : undefined;
}

/** The faster tiers' prices differ by model, so each is taken at a cautious multiple. */
export function premiumOf({ service_tier: tier }: Json) {
  if (!tier || ['auto', 'default', 'flex', 'scale'].includes(String(tier))) return undefined;
  return { factor: tier === 'priority' || tier === 'fast' ? 2.5 : 10, exact: false };
}

export function cacheCounts(details: unknown): { read: unknown; written: unknown } {
  const { cached_tokens, cache_write_tokens } = object(details);
  return { read: cached_tokens, written: cache_write_tokens };
}
