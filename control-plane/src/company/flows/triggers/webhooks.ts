import { identifier, newId } from '@company-agents/shared/contract/common';
import type { WebhookSettings } from '@company-agents/shared/contract/triggers';
import { ApiError } from '@company-agents/shared/errors';
import { type DeliveryKey, sealDelivery } from '@company-agents/shared/sealing/deliveries';
import { hashToken } from '@company-agents/shared/tokens';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { asText } from '@company-agents/shared/workflows/templates';
import { and, eq, lt, lte, sql } from 'drizzle-orm';
import { newestDeliveryKey } from '../../changes/delivery-keys.ts';
import { noteFirings } from '../../changes/schedules.ts';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { deliveries, type TriggerRow, triggers } from '../../store/tables/triggers.ts';
import { startWorkflowRun } from '../workflows/start.ts';
import { readBody, whyFiltered } from './bodies.ts';
import { RateLimiter } from './rate-limiter.ts';
import { type Inbound, SCHEMES, whyRejected } from './signatures.ts';

export interface Arrival extends Inbound {
  companyId: string;
  triggerId: string;
  /** The same on each of the Worker's attempts. It stands in for an id that the sender did not give. */
  requestId?: string;
  /** The size of a body that was too large to read. */
  oversizedBytes?: number;
}

export interface Answer {
  status: number;
  /** Null for no body at all. */
  json: string | null;
}

type Command = <Result>(rule: (ctx: Context) => Result) => Result;
type Entry = Omit<typeof deliveries.$inferInsert, 'id' | 'createdAt'>;

/** A delivery that will start a run, unless it is a duplicate. */
interface Screened {
  entry: Omit<Entry, 'status'>;
  key: DeliveryKey;
  text: string;
  quiet: boolean;
}

const LOG_MS = WORKFLOW_LIMITS.deliveryLogDays * 86_400_000;

export const noSuchWebhook = () => new ApiError('not_found', 'There is no webhook at this address.');
const answer = (status: number, body: object): Answer => ({ status, json: JSON.stringify(body) });

/** Verifies, filters, seals and stores webhook deliveries, in that order. */
export class WebhookReceiver {
  readonly #command: Command;
  readonly #rates = new RateLimiter();

  constructor(command: Command) {
    this.#command = command;
  }

  async receive(arrival: Arrival): Promise<Answer> {
    try {
      const screened = this.#command((ctx) => this.#screen(ctx, arrival));
      if (!('entry' in screened)) return screened;
      const { entry, key, text, quiet } = screened;
      const workflowRunId = newId();
      // Sealing is asynchronous, so it runs between two transactions. The second checks for a duplicate.
      const sealedBody = await sealDelivery(key, { companyId: arrival.companyId, workflowRunId }, text);
      const stored = this.#command((ctx) => store(ctx, entry, workflowRunId, sealedBody));
      return quiet ? { status: 200, json: null } : stored;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.code !== 'not_found') this.#command((ctx) => this.#logRefusal(ctx, arrival, error));
      return answer(error.status, error);
    }
  }

  /** Rejections are logged, since not every sender retries. A flood gets only a few entries a minute. */
  #logRefusal(ctx: Context, arrival: Arrival, { message: reason }: ApiError): void {
    const { triggerId, oversizedBytes: bytes = arrival.body.length } = arrival;
    if (this.#rates.allows(`${triggerId} refusals`, WORKFLOW_LIMITS.loggedRefusalsPerMinute, ctx.now))
      log(ctx, { triggerId, bytes, status: 'rejected', reason });
  }

  /** A logged rejection is returned, not thrown, since throwing would roll back its log entry. */
  #screen(ctx: Context, arrival: Arrival): Answer | Screened {
    const { trigger, settings } = getWebhook(ctx, arrival.triggerId);
    if (arrival.oversizedBytes)
      throw new ApiError(
        'too_large',
        `The body is over the limit of ${WORKFLOW_LIMITS.deliveryBytes} bytes.`,
      );
    const scheme = SCHEMES[settings.signing];
    const sized = { triggerId: trigger.id, bytes: arrival.body.length };
    const previous = (trigger.previousUntil ?? 0) > ctx.now ? trigger.previousSecret : null;
    const secrets = [trigger.secret, previous].filter((secret) => secret !== null);
    const rejection = whyRejected(scheme, arrival, secrets, ctx.now, settings.replayWindowSec);
    const limit = rejection ? WORKFLOW_LIMITS.rejectionsPerMinute : settings.ratePerMinute;
    if (!this.#rates.allows(`${trigger.id} ${!rejection}`, limit, ctx.now)) {
      const what = rejection ? 'requests with a wrong signature' : 'deliveries';
      throw new ApiError('rate_limited', `This webhook takes at most ${limit} ${what} a minute.`);
    }
    if (rejection) {
      log(ctx, { ...sized, status: 'rejected', reason: rejection });
      return answer(401, new ApiError('unauthorized', rejection));
    }

    let body: unknown;
    try {
      body = readBody(arrival);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      // The error itself may quote the body, so only the sender sees it.
      log(ctx, { ...sized, status: 'rejected', reason: 'Its body could not be read.' });
      return answer(error.status, error);
    }
    const { id, event, handshake } = scheme.describe(arrival, body);
    const seen = {
      ...sized,
      externalId: identifier.safeParse(id).data,
      event: identifier.safeParse(event).data,
    };
    if (handshake) {
      log(ctx, { ...seen, status: 'ping' });
      return answer(200, handshake);
    }
    const reason = trigger.enabled ? whyFiltered(settings, event, body) : 'The trigger is off.';
    if (reason)
      return answer(200, {
        id: log(ctx, { ...seen, status: 'filtered', reason }),
        status: 'filtered',
        reason,
      });

    const key = newestDeliveryKey(ctx.db);
    if (!key)
      throw new ApiError('unavailable', 'No machine has yet published the key to seal deliveries to.');
    const knownAs = asText(id) || arrival.requestId;
    const fingerprint = knownAs ? hashToken(`${trigger.id} ${knownAs}`) : null;
    // Slack shows a slash command's response to the user, and accepts only a 200.
    const quiet = settings.signing === 'slack' && !arrival.headers['content-type']?.includes('json');
    const json = JSON.stringify(body);
    if (Buffer.byteLength(json) > WORKFLOW_LIMITS.deliveryBytes * 1.25) {
      throw new ApiError(
        'too_large',
        `As JSON, the body is over the limit of ${WORKFLOW_LIMITS.deliveryBytes} bytes.`,
      );
    }
    return { entry: { ...seen, fingerprint }, key, text: json, quiet };
  }
}

function getWebhook({ db }: Context, id: string): { trigger: TriggerRow; settings: WebhookSettings } {
  const trigger = findById(db, triggers, id);
  if (trigger?.settings.kind !== 'webhook') throw noSuchWebhook();
  return { trigger, settings: trigger.settings };
}

function store(
  ctx: Context,
  entry: Omit<Entry, 'status'>,
  workflowRunId: string,
  sealedBody: string,
): Answer {
  const { trigger } = getWebhook(ctx, entry.triggerId);
  const first =
    entry.fingerprint &&
    ctx.db.select().from(deliveries).where(eq(deliveries.fingerprint, entry.fingerprint)).get();
  if (first) {
    const copy = { status: 'duplicate', workflowRunId: first.workflowRunId } as const;
    const id = log(ctx, {
      ...entry,
      ...copy,
      fingerprint: null,
      reason: 'A delivery with its id came before.',
    });
    return answer(202, { id, ...copy });
  }
  const firing = { id: workflowRunId, triggerId: trigger.id, event: entry.event, data: { sealedBody } };
  startWorkflowRun(ctx, trigger.ownerId, { ...firing, source: 'webhook' });
  noteFirings(ctx, trigger, 1);
  const accepted = { status: 'accepted', workflowRunId } as const;
  return answer(202, { id: log(ctx, { ...entry, ...accepted }), ...accepted });
}

/** Adds an entry and drops the old ones, so that an idle company needs no alarm for that. */
function log({ db, now, effects }: Context, entry: Entry): string {
  const id = newId();
  const { seq } = db
    .insert(deliveries)
    .values({ ...entry, id, createdAt: now })
    .returning({ seq: deliveries.seq })
    .get();
  db.delete(deliveries)
    .where(lt(deliveries.createdAt, now - LOG_MS))
    .run();
  db.delete(deliveries)
    .where(
      and(
        sql`${deliveries.status} <> 'accepted'`,
        lte(deliveries.seq, seq - WORKFLOW_LIMITS.unacceptedDeliveries),
      ),
    )
    .run();
  effects.changes.push({ action: `delivery.${entry.status}`, subjectId: id });
  return id;
}
