import { createHmac } from 'node:crypto';
import { routes } from '@company-agents/shared/api/routes';
import { newId } from '@company-agents/shared/contract/common';
import { routeUrl } from '@company-agents/shared/contract/route';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { VERSION } from '@company-agents/shared/version';
import { settlesWithin } from '../base/wait.ts';
import type { Keyring } from '../vault/keyring.ts';
import { Connection } from './connection.ts';
import { openWebhookBody, publishDeliveryKey } from './delivery-keys.ts';
import { Plane } from './plane.ts';
import { PLANE_TOO_OLD } from './plane-age.ts';

const COMPANY_NAME = 'Scratch company of company-agents doctor';
const LEASE_TTL_SEC = 2;
const ANSWER_MS = 15_000;
/** Cloudflare may deliver an alarm a minute late. */
const ALARM_MS = 75_000;
/** An older scratch company was left by a check that was killed. */
const ABANDONED_MS = 10 * 60_000;

interface Check {
  name: string;
  status: 'ok' | 'note' | 'fail';
  detail: string;
}

type Step = () => Promise<string | { note: string }>;

/**
 * Tries a control plane from end to end, in a scratch company whose key is never saved. No agent is started.
 * Once `stop` is aborted, it only cleans up.
 */
export async function probeControlPlane(url: string, keyring: Keyring, stop: AbortSignal): Promise<Check[]> {
  using probe = new Probe(url, keyring);
  const checks: Check[] = [];
  const passes = async (name: string, step: Step) => {
    try {
      const found = await step();
      if (typeof found === 'string') checks.push({ name, status: 'ok', detail: found });
      else checks.push({ name, status: 'note', detail: found.note });
      return true;
    } catch (error) {
      if (stop.aborted && name !== 'clean-up') return false;
      checks.push({ name, status: 'fail', detail: messageOf(error) });
      return false;
    }
  };
  stop.addEventListener('abort', () => probe.hangUp('the check was interrupted'));
  const tries = (name: string, step: Step) => !stop.aborted && passes(name, step);
  if (!(await tries('directory', () => probe.directory()))) return checks;
  if (!(await tries('company', () => probe.company()))) return checks;
  await tries('versions', () => probe.versions());
  if (await tries('socket', () => probe.socket())) await tries('alarm', () => probe.alarm());
  await tries('webhook', () => probe.webhook());
  await passes('clean-up', () => probe.cleanUp());
  return checks;
}

class Probe implements Disposable {
  readonly #companyId = newId();
  readonly #keyring: Keyring;
  readonly #plane: Plane;
  readonly #closed = Promise.withResolvers<Error>();
  #connection: Connection | undefined;
  #agentId = '';
  #taskId = '';

  constructor(url: string, keyring: Keyring) {
    this.#keyring = keyring.scratch();
    this.#plane = new Plane(url, this.#keyring);
  }

  get #call() {
    return this.#plane.callsIn(this.#companyId);
  }

  async directory(): Promise<string> {
    await this.#plane.http.json({ method: 'GET', path: '/healthz', headers: {} });
    for (const { id, name, createdAt } of await this.#plane.callsIn()('companies.list', {})) {
      if (name === COMPANY_NAME && Date.parse(createdAt) < Date.now() - ABANDONED_MS) await this.#delete(id);
    }
    return `${this.#plane.http.url} answers, and knows this machine`;
  }

  async company(): Promise<string> {
    // One of 0.1.0 cannot delete a company, and would be left with the scratch one.
    if (await this.#plane.isOlder()) throw new Error(PLANE_TOO_OLD);
    await this.#keyring.createKey(this.#companyId);
    const body = { id: this.#companyId, name: COMPANY_NAME, settings: { leaseTtlSec: LEASE_TTL_SEC } };
    await this.#call('companies.create', { body });
    return 'a scratch company was made';
  }

  async versions() {
    const { version, objectVersion, plan } = await this.#call('hosting.get', {});
    if (version !== objectVersion)
      throw new Error(`The Worker is ${version}, but companies run ${objectVersion}. Deploy again.`);
    const where = plan ? `, deployed for Cloudflare's ${plan} plan` : '';
    if (version === VERSION) return `${version} on both sides${where}`;
    return { note: `The control plane is ${version}${where}, and this machine is ${VERSION}.` };
  }

  async socket(): Promise<string> {
    const [welcome, pong, grant] = [arrival(), arrival(), arrival()];
    const offer = { name: 'doctor', version: VERSION, adapters: ['doctor'], labels: [], slots: 1 };
    this.#agentId = (
      await this.#call('agents.create', { body: { name: 'Probe', adapterType: 'doctor' } })
    ).id;
    const task = await this.#call('tasks.create', {
      body: { title: 'Probe', assigneeAgentId: this.#agentId },
    });
    this.#taskId = task.id;
    const connection = new Connection(this.#plane, this.#companyId, {
      onOpen: () => {
        connection.ping();
        connection.send(JSON.stringify({ type: 'hello', offer, heldRunIds: [] }));
      },
      onFrame: ({ type }) => ({ welcome, grant })[type as string]?.resolve(),
      onPong: () => pong.resolve(),
      onMalformed: (_, problem) => connection.close(new Error(problem)),
      onClose: (cause) => this.#closed.resolve(cause),
    });
    this.#connection = connection;
    for (const [what, { promise }] of Object.entries({ welcome, pong, grant })) {
      const outcome = Promise.race([promise, this.#closed.promise]);
      if (!(await settlesWithin(outcome, ANSWER_MS)))
        throw new Error(`The socket opened, but no ${what} came.`);
      const cause = await outcome;
      if (cause)
        throw new Error(`The WebSocket failed, as it does behind a proxy that allows none: ${cause.message}`);
    }
    return 'it opens, a ping is answered, and a task is granted over it';
  }

  /** Nothing renews the lease and nothing calls the company meanwhile, so only its alarm can close the socket. */
  async alarm(): Promise<string> {
    const fired = await settlesWithin(this.#closed.promise, ALARM_MS);
    if (!fired) throw new Error(`No alarm fired in ${ALARM_MS / 1000} s, so no schedule would either.`);
    const [run] = await this.#call('runs.list', { query: { taskId: this.#taskId } });
    if (run?.outcome !== 'lease_expired')
      throw new Error(`The socket closed before the alarm fired: ${(await this.#closed.promise).message}`);
    return 'it ended a lease that nobody renewed';
  }

  async webhook(): Promise<string> {
    const companyId = this.#companyId;
    await publishDeliveryKey({ keyring: this.#keyring, plane: this.#plane }, companyId);
    const triggers = [{ kind: 'webhook', signing: 'github' } as const];
    const routine = { title: 'Probe', slug: 'probe', assigneeAgentId: this.#agentId || null, triggers };
    const [address] = (await this.#call('routines.create', { body: routine })).webhooks;
    const body = { probe: newId() };
    const send = (secret = '') =>
      this.#plane.http.json({
        method: 'POST',
        path: routeUrl(routes['deliveries.receive'], { companyId, triggerId: address?.triggerId }),
        headers: {
          'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(JSON.stringify(body)).digest('hex')}`,
        },
        body,
      }) as Promise<{ workflowRunId: string }>;

    const { workflowRunId } = await send(address?.secret);
    const stored = await this.#call('workflowRuns.delivery', { workflowRunId });
    const opened = await openWebhookBody(this.#keyring, { companyId, workflowRunId }, String(stored.body));
    if (JSON.stringify(opened) !== JSON.stringify(body)) throw new Error('Its body was changed on the way.');
    const refusal = await send('a wrong secret').catch((error) => error);
    if (!(refusal instanceof ApiError)) throw new Error('A delivery with a wrong signature was accepted.');
    if (refusal.code !== 'unauthorized') throw refusal;
    return 'a signed delivery was sealed and stored, and a forged one refused';
  }

  async cleanUp(): Promise<string> {
    await this.#delete(this.#companyId).catch((error) => {
      throw new Error(`${messageOf(error)} A later check removes company ${this.#companyId}.`);
    });
    return 'the scratch company is deleted';
  }

  hangUp(why: string): void {
    this.#connection?.close(new Error(why));
  }

  [Symbol.dispose](): void {
    this.hangUp('the check is over');
    this.#plane[Symbol.dispose]();
  }

  async #delete(companyId: string): Promise<void> {
    await this.#plane.callsIn(companyId)('companies.delete', {});
  }
}

const arrival = () => Promise.withResolvers<void>();
