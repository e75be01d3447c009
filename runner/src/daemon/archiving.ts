import { resolve } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import type { Notify } from '../base/notices.ts';
import type { Home } from '../base/paths.ts';
import type { LiveConfig } from '../config/live.ts';
import { daysAgo, defaultFileName } from '../link/archives/names.ts';
import type { Witnesses } from '../link/audit/witness.ts';
import type { Link } from '../link/link.ts';
import type { Plane } from '../link/plane.ts';
import type { Keyring } from '../vault/keyring.ts';

/** Looking costs nothing until an archive is due, so a new schedule can start at once. */
const LOOK_EVERY_MS = 5000;
const EVERY_MS = 86_400_000;
const RETRY_MS = 3_600_000;

interface ArchivingParts {
  home: Home;
  config: LiveConfig;
  keyring: Keyring;
  plane: Plane;
  witnesses: Witnesses;
  links: Map<string, Link>;
  notify: Notify;
}

/** Archives once a day each company that `config.json` says to, until disposed of. */
export function archiveRegularly(parts: ArchivingParts): Disposable {
  const dueAt = new Map<string, number>();
  const timer = setInterval(() => {
    for (const [companyId, schedule] of Object.entries(parts.config.current.archives)) {
      if (parts.links.get(companyId)?.connected === false || Date.now() < (dueAt.get(companyId) ?? 0))
        continue;
      dueAt.set(companyId, Number.POSITIVE_INFINITY);
      archiveIfDue(parts, companyId, schedule).then(
        (next) => dueAt.set(companyId, next),
        (error) => {
          dueAt.set(companyId, Date.now() + RETRY_MS);
          parts.notify('warn', `Could not archive company ${companyId}: ${messageOf(error)}`);
        },
      );
    }
  }, LOOK_EVERY_MS).unref();
  return { [Symbol.dispose]: () => clearInterval(timer) };
}

/** Returns when the next one is due. */
async function archiveIfDue(
  { home, plane, keyring, witnesses, notify }: ArchivingParts,
  companyId: string,
  { folder, olderThanDays }: { folder: string; olderThanDays: number },
): Promise<number> {
  const call = plane.callsIn(companyId);
  const [newest] = await call('archives.list', { query: { limit: 1 } });
  const next = newest ? Date.parse(newest.createdAt) + EVERY_MS : 0;
  if (next > Date.now()) return next;
  const { createArchive } = await import('../link/archives/archive.ts');
  const verifyAudit = () => witnesses.of(companyId).verify();
  const path = resolve(home.instance, folder, defaultFileName(companyId, 'archive'));
  const made = await createArchive({ call, keyring, verifyAudit }, path, daysAgo(olderThanDays));
  if (made) notify('info', `Archived ${made.tasks} task(s) to ${path}.`);
  return Date.now() + EVERY_MS;
}
