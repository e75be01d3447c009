import { readBytes } from '@company-agents/shared/api/request';
import { ApiError } from '@company-agents/shared/errors';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { eq } from 'drizzle-orm';
import { type Answer, type Arrival, noSuchWebhook } from '../company/flows/triggers/webhooks.ts';
import { platformRefusal } from '../company/object/platform-errors.ts';
import { callCompany } from './company-client.ts';
import type { DirectoryContext, DirectoryHandlers } from './context.ts';
import { noteOutage } from './hosting.ts';
import { companies } from './tables.ts';

const RETRY_AFTER_SEC = '60';

export const webhookHandlers = {
  async 'deliveries.receive'(context, { params }) {
    const { db, request } = context;
    const content = await readDelivery(request);
    // Check the directory first: addressing a Durable Object creates it, and anyone can call this route.
    const [company] = await db
      .select({ id: companies.id })
      .from(companies)
      .where(eq(companies.id, params.companyId));
    if (!company) throw noSuchWebhook();
    const arrival = { ...params, headers: Object.fromEntries(request.headers), ...content };
    const { status, json } = await deliver(context, arrival);
    const headers = new Headers(json ? { 'content-type': 'application/json' } : {});
    if (status === 429 || status === 503) headers.set('retry-after', RETRY_AFTER_SEC);
    return new Response(json, { status, headers });
  },
} satisfies Partial<DirectoryHandlers>;

/** A body that is too large goes on without its bytes, so that the delivery log shows it. */
async function readDelivery(request: Request): Promise<Pick<Arrival, 'body' | 'oversizedBytes'>> {
  const { deliveryBytes } = WORKFLOW_LIMITS;
  try {
    return { body: await readBytes(request, deliveryBytes) };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const oversizedBytes = Number(request.headers.get('content-length')) || deliveryBytes + 1;
    return { body: new Uint8Array(), oversizedBytes };
  }
}

async function deliver(context: DirectoryContext, arrival: Arrival): Promise<Answer> {
  try {
    return await callCompany<Answer>(context.env, arrival.companyId, (company, { requestId }) =>
      company.receive({ ...arrival, requestId }),
    );
  } catch (error) {
    // Not every sender tries again, so the hour is kept for `status` to name.
    await noteOutage(context, arrival.companyId).catch(console.error);
    const refusal = platformRefusal(error);
    if (!refusal) throw error;
    return { status: 503, json: JSON.stringify(new ApiError('unavailable', refusal.message)) };
  }
}
