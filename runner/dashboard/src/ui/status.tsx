import type { ReactNode } from 'react';
import { sentence } from './format.ts';
import { Icon, type IconName, type Tone } from './icon.tsx';

const LOOKS: [Tone, IconName, string[]][] = [
  ['info', 'progress', ['in_progress', 'running', 'checking', 'landing']],
  ['info', 'review', ['in_review']],
  ['warn', 'blocked', ['blocked', 'paused', 'suspended', 'waiting', 'interrupted']],
  ['warn', 'clock', ['pending', 'pending_approval', 'draining', 'open']],
  ['good', 'done', ['done', 'succeeded', 'approved', 'online', 'accepted', 'active', 'enabled']],
  ['bad', 'failed', ['failed', 'error', 'rejected', 'exhausted']],
  ['plain', 'cancelled', ['cancelled', 'terminated', 'skipped', 'revoked']],
];

export function lookOf(status: string): { tone: Tone; icon: IconName } {
  const [tone = 'plain', icon = 'todo'] = LOOKS.find(([, , statuses]) => statuses.includes(status)) ?? [];
  return { tone, icon };
}

export const statusName = (status: string) => (status === 'todo' ? 'To do' : sentence(status));

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

export function Status({ status }: { status: string }) {
  const { tone } = lookOf(status);
  return (
    <Badge tone={tone}>
      <span className={tone === 'info' ? 'dot pulse' : 'dot'} />
      {statusName(status)}
    </Badge>
  );
}

export function StatusIcon({ status }: { status: string }) {
  const { tone, icon } = lookOf(status);
  return (
    <span
      className="inline"
      style={{ flex: 'none' }}
      role="img"
      aria-label={statusName(status)}
      title={statusName(status)}
    >
      <Icon name={icon} tone={tone} />
    </span>
  );
}
