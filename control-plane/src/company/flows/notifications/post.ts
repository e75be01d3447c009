import { USER_AGENT } from '@company-agents/shared/version';
import { Webhook } from 'standardwebhooks';
import type { NotificationRow } from '../../store/tables/notifications.ts';

export const TIMEOUT_MS = 15_000;

export interface Attempt {
  status: number | null;
  result: string;
}

/** One attempt. It follows no redirect and reads no response, so it cannot be used to probe a network. */
export async function post({ url, secret }: NotificationRow, id: string, body: string): Promise<Attempt> {
  const sentAt = new Date();
  const headers = {
    'content-type': 'application/json',
    'user-agent': USER_AGENT,
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(sentAt.getTime() / 1000)),
    'webhook-signature': new Webhook(secret).sign(id, sentAt, body),
  };
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal });
    await response.body?.cancel();
    return { status: response.status, result: `HTTP ${response.status}` };
  } catch {
    return {
      status: null,
      result: signal.aborted ? `no answer in ${TIMEOUT_MS / 1000} s` : 'could not connect',
    };
  }
}
