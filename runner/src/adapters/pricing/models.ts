import { calcPrice, findProvider } from '@pydantic/genai-prices';
import { wildcard } from '../../base/wildcard.ts';
import { tariffOf } from './rates.ts';

const SOME_USE = { input_tokens: 1000, output_tokens: 1000 };

const priceOf = (model: string, providerId?: string): number | undefined =>
  ((providerId ? calcPrice(SOME_USE, model, { providerId }) : null) ?? calcPrice(SOME_USE, model))
    ?.total_price;

export const listedModels = (providerId: string | undefined): string[] =>
  (providerId ? findProvider({ providerId })?.models.map(({ id }) => id) : undefined) ?? [];

/** Whether the price table has `model` or `provider/model`. */
export function hasListPrice(name: string): boolean {
  const [, providerId, model = ''] = name.match(/^(?:([^/]*)\/)?(.*)$/s) ?? [];
  return tariffOf(model, providerId, {}).known;
}

/** A `costModel` may name a family, such as `google/gemini-2.0`. It then stands for the family's dearest model. */
export function resolveFamily(costModel: string | undefined): string | undefined {
  const [, providerId, family] = costModel?.toLowerCase().match(/^([^/]+)\/(.*\d.*)$/) ?? [];
  if (!costModel || !family || hasListPrice(costModel)) return costModel;
  const [dearest] = listedModels(providerId)
    .filter((model) => model.startsWith(`${family}-`))
    .sort((a, b) => (priceOf(b, providerId) ?? 0) - (priceOf(a, providerId) ?? 0));
  return dearest ? `${providerId}/${dearest}` : costModel;
}

/** A pattern may name the model alone, or with its provider or vendor in front. */
export function namesModel(pattern: string, provider: string, model: string): boolean {
  const names = [model, `${provider}/${model}`, model.slice(model.lastIndexOf('/') + 1)];
  return names.some((name) => wildcard(pattern.toLowerCase(), name.toLowerCase()));
}
