import { Buffer } from 'node:buffer';
import type { Manifest } from '@company-agents/shared/contract/backups';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { audit } from '../kernel/audit.ts';
import type { Context, Database } from '../kernel/context.ts';
import { iso } from '../kernel/records.ts';
import { load, MIGRATIONS } from '../store/dump.ts';
import { describeCompany, reloadProfile } from '../store/profile.ts';
import { Parts, sqlOf } from '../store/snapshot-parts.ts';
import { runners } from '../store/tables/leases.ts';
import { touchWaitingTasks } from '../store/tasks.ts';
import { releaseLeases } from './leases/seats.ts';

export interface StagedPart {
  snapshotId: string;
  part: number;
  base64: string;
}

export function alreadyHere(companyId: string): ApiError {
  return new ApiError(
    'conflict',
    `Company ${companyId} is already on this control plane, and a restore replaces nothing. Restore it on another.`,
  );
}

export function stagePart(db: Database, { snapshotId, part, base64 }: StagedPart): void {
  new Parts(sqlOf(db), snapshotId).put(part, Buffer.from(base64, 'base64'));
}

/** Makes the company from its staged parts. Being one command, it happens whole or not at all. */
export function restoreCompany(ctx: Context, { companyId, snapshot }: Manifest) {
  if (describeCompany(ctx.db)) throw alreadyHere(companyId);
  if (snapshot.schema > MIGRATIONS.length) {
    throw new ApiError('version_mismatch', 'That backup is of a newer control plane. Upgrade this one.');
  }
  const sql = sqlOf(ctx.db);
  const parts = new Parts(sql, snapshot.id);
  try {
    const rows = load(sql, parts.read(snapshot.parts), snapshot.schema);
    if (rows !== snapshot.rows) throw new Error(`it has ${rows} rows, not ${snapshot.rows}`);
    if (reloadProfile(ctx).id !== companyId) throw new Error('it is of another company');
  } catch (error) {
    throw new ApiError(
      'invalid_request',
      `Nothing was restored, as the backup does not load: ${messageOf(error)}`,
    );
  }
  parts.clear();

  audit(ctx, 'company.restored', companyId, { snapshotId: snapshot.id, takenAt: snapshot.createdAt });
  // No machine is connected here, so whatever was running goes back to the queue.
  ctx.db.update(runners).set({ connected: false, away: true }).run();
  releaseLeases(ctx, {});
  // A backup of an earlier release may hold states that are now derived differently.
  touchWaitingTasks(ctx);
  // The alarm did not travel. Once it fires, each deadline asks for its own time again.
  ctx.effects.wakeAt(ctx.now);
  const { name, createdAt } = reloadProfile(ctx);
  return { id: companyId, name, rows: snapshot.rows, createdAt: iso(createdAt) };
}
