import type { WebhookSettings } from '@company-agents/shared/contract/triggers';
import { parseJson } from '@company-agents/shared/parse';
import { decodeText } from '@company-agents/shared/text';
import { asText, valueAt } from '@company-agents/shared/workflows/templates';
import type { Inbound } from './signatures.ts';

/** A body as `trigger.body` gives it: JSON, a form's fields, or else its text. */
export function readBody({ headers, body }: Inbound): unknown {
  const text = decodeText(body, 'The body');
  const type = headers['content-type']?.toLowerCase() ?? '';
  // `curl -d` labels everything as a form, so the content is trusted over the content type.
  if (/^\s*[{[]/.test(text) || (type.includes('json') && text.trim())) {
    try {
      return parseJson(text, 'body');
    } catch (error) {
      if (type.includes('json')) throw error;
      return text;
    }
  }
  if (!type.startsWith('application/x-www-form-urlencoded')) return text;
  const fields = Object.fromEntries(new URLSearchParams(text));
  // GitHub's form encoding, and Slack's interactions, put their JSON in this one field.
  return fields.payload?.startsWith('{') ? parseJson(fields.payload, 'payload field') : fields;
}

/** Why a webhook's filters skip a delivery. It names the filter, and never quotes the body. */
export function whyFiltered(
  { events, filter }: WebhookSettings,
  event: unknown,
  body: unknown,
): string | undefined {
  const names = [asText(event), `${asText(event)}.${asText(valueAt(body, ['action']))}`];
  if (events.length && !events.some((wanted) => names.includes(wanted)))
    return `Its event is not one of ${events.join(', ')}.`;
  const unmet = Object.entries(filter).find(([path, wanted]) => {
    const found = valuesAt(body, path.split('.')).map(asText);
    return ![wanted].flat().some((value) => found.includes(asText(value)));
  });
  return unmet && `It does not pass the filter on ${unmet[0]}.`;
}

/** A path goes through every item of a list, so that `issue.labels.name` finds any label. */
function valuesAt(root: unknown, path: string[]): unknown[] {
  return path.reduce<unknown[]>((values, key) => values.flatMap((value) => valueAt(value, [key])), [root]);
}
