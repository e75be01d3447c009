import { readBytes } from '@company-agents/shared/api/request';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { eq } from 'drizzle-orm';
import { noSuchWebhook } from '../company/flows/triggers/webhooks.ts';
import { companyObject } from './company-client.ts';
import type { DirectoryHandlers } from './context.ts';
import { companies } from './tables.ts';

const RETRY_AFTER_SEC = '60';

export const webhookHandlers = {
  async 'deliveries.receive'({ db, env, request }, { params }) {
    const body = await readBytes(request, WORKFLOW_LIMITS.deliveryBytes);
    // Check the directory first: addressing a Durable Object creates it, and anyone can call this route.
    const [company] = await db
      .select({ id: companies.id })
      .from(companies)
      .where(eq(companies.id, params.companyId));
    if (!company) throw noSuchWebhook();
    const arrival = { ...params, headers: Object.fromEntries(request.headers), body };
    const { status, json } = await companyObject(env, company.id).receive(arrival);
    const headers = new Headers(json ? { 'content-type': 'application/json' } : {});
    if (status === 429 || status === 503) headers.set('retry-after', RETRY_AFTER_SEC);
    return new Response(json, { status, headers });
  },
} satisfies Partial<DirectoryHandlers>;
