// A pull request's description. Machines rewrite only its marked parts, so what people add to it stays.
import type { Task } from '@company-agents/shared/contract/tasks';
import { formatUsd } from '@company-agents/shared/money/dollars';

/** An agent's words can neither hide the rest of a text nor pass for one of its marks. */
export const asMarkdown = (text: string): string => text.replaceAll('<!--', '&lt;!--').trim();

export const costLine = ({ number, totalCostUsd }: Task): string =>
  `Company Agents task ${number}. Cost so far: ${formatUsd(totalCostUsd)}.`;

type Part = 'latest' | 'cost';

const marksOf = (name: Part) =>
  [`<!-- company-agents:${name} -->`, `<!-- /company-agents:${name} -->`] as const;

export const hasPart = (body: string, name: Part): boolean =>
  marksOf(name).every((mark) => body.includes(mark));

/** Sets one marked part. A part that is missing goes at the end. */
export function withPart(body: string, name: Part, text: string): string {
  const [open, close] = marksOf(name);
  const part = `${open}\n${text}\n${close}`;
  const end = body.indexOf(close);
  const start = body.lastIndexOf(open, end);
  if (start < 0 || end < 0) return `${body.trimEnd()}\n\n${part}`.trimStart();
  // GitHub's editor saves a description with CRLF.
  const isSame = body.slice(start, end + close.length).replaceAll('\r\n', '\n') === part;
  return isSame ? body : body.slice(0, start) + part + body.slice(end + close.length);
}
