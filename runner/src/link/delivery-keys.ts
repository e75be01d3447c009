import type { DeliveryBinding } from '@company-agents/shared/sealing/deliveries';
import { type Keyring, newest } from '../vault/keyring.ts';
import type { Plane } from './plane.ts';

const sealing = () => import('@company-agents/shared/sealing/deliveries');

/** Sends the control plane the public key of this machine's newest epoch, for sealing webhook bodies. */
export async function publishDeliveryKey(
  { keyring, plane }: { keyring: Keyring; plane: Plane },
  companyId: string,
): Promise<void> {
  const body = await (await sealing()).deliveryKeyOf(newest(keyring.keys(companyId)));
  await plane.callsIn(companyId)('deliveries.publishKey', { body });
}

export async function openWebhookBody(
  keyring: Keyring,
  binding: DeliveryBinding,
  sealed: string,
): Promise<unknown> {
  const held = (epoch: number) => keyring.keys(binding.companyId).find((key) => key.epoch === epoch);
  return (await sealing()).openDelivery(binding, sealed, async (epoch) => {
    if (!held(epoch)) await keyring.seekNewKeys?.(binding.companyId);
    return held(epoch);
  });
}
