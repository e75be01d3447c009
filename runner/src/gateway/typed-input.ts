import { HEADERS } from '@company-agents/shared/api/headers';
import { hasLabel, type Placement } from '@company-agents/shared/contract/runners';
import { ApiError } from '@company-agents/shared/errors';
import { didYouMean } from '@company-agents/shared/input/names';
import { readOrRefuse } from '@company-agents/shared/parse';
import { z } from 'zod';
import type { GatewayContext } from './routes/context.ts';

/** Reads a request's choices, zones and times as files and flags do. Its JSON types must be the right ones. */
export function readBody(
  schema: z.ZodType,
  json: unknown,
  companyId: string | undefined,
  warn: GatewayContext['warn'],
): unknown {
  const read = (body: unknown) => readOrRefuse(schema, body, 'request', { keepTypes: true, warn });
  const isRecord = schema instanceof z.ZodObject && !('companyId' in schema.shape);
  if (!companyId || !isRecord || !Object.hasOwn(Object(json), 'companyId')) return read(json);
  // A record may repeat the company that its path names.
  const { companyId: stated, ...rest } = json as Record<string, unknown>;
  if (String(stated).toLowerCase() !== companyId.toLowerCase())
    throw new ApiError('invalid_request', 'companyId: it is not the company in the path. Leave it out.');
  return read(rest);
}

/** Only a warning: a machine that has the label may yet join. */
export async function warnOfLabels({ call, principal, warn }: GatewayContext, body: unknown): Promise<void> {
  const labels = (body as { placement?: Placement } | undefined)?.placement?.labels ?? [];
  if (!labels.length || principal.type !== 'operator') return;
  const machines = await call('runners.list', {});
  const known = machines.flatMap((machine) => machine.labels);
  for (const label of labels.filter((each) => !hasLabel({ labels: known }, each)))
    warn(
      `No machine has the label "${label}", so the work waits for one that does.${didYouMean(label, known)}`,
    );
}

export function respond(result: unknown, status: number, warnings: string[]): Response {
  if (result instanceof Response) return result;
  if (!warnings.length) return Response.json(result, { status });
  const all = [...warnings, ...((result as { warnings?: string[] }).warnings ?? [])];
  const headers = { [HEADERS.warnings]: String(all.length) };
  return Response.json({ ...(result as object), warnings: all }, { status, headers });
}
