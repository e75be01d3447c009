import type { AuditEntry } from '@company-agents/shared/contract/audit';
import type { Reason } from '@company-agents/shared/contract/common';
import type { Change } from '@company-agents/shared/contract/machine';
import type { PlaneFrame } from '@company-agents/shared/wire/frames';
import type { DrizzleSqliteDODatabase } from 'drizzle-orm/durable-sqlite';
import type { Actor } from './actors.ts';

export type Database = DrizzleSqliteDODatabase & { $client: DurableObjectStorage };

/** Which runners are connected. It lives in the sockets, so renewing a lease writes nothing. */
export interface Presence {
  /** The runners that have sent `hello`. */
  online(): string[];
  /** When a connected runner was last heard from. */
  lastContact(runnerId: string): number | undefined;
}

/** An event from one flow that a later flow must handle. The command handles it before it commits. */
export type CompanyEvent = {
  type: 'task_finished';
  taskId: string;
  status: 'done' | 'failed' | 'cancelled';
  reason: Reason | null;
};

/** Side effects to run once the command's transaction has committed. A rollback discards them. */
export class Effects {
  readonly frames: { runnerId: string; frame: PlaneFrame }[] = [];
  readonly events: CompanyEvent[] = [];
  readonly changes: Change[] = [];
  readonly audited: AuditEntry[] = [];
  /** Work that waits on the network. Each returns a rule, which runs as a command of its own. */
  readonly requests: (() => Promise<(ctx: Context) => void>)[] = [];
  readonly silentRunners = new Set<string>();
  /** The tasks whose facts have changed. They are reconciled before the command commits. */
  readonly touchedTaskIds = new Set<string>();
  /** Something changed that may let a waiting task start. */
  needsDispatch = false;
  alarmAt = Number.POSITIVE_INFINITY;

  send(runnerId: string, frame: PlaneFrame): void {
    this.frames.push({ runnerId, frame });
  }

  /** Returns a function that discards the effects added after this call, for a partial rollback. */
  mark(): () => void {
    const lists = Object.values(this)
      .filter(Array.isArray)
      .map((list) => ({ list, length: list.length }));
    return () => {
      for (const { list, length } of lists) list.length = length;
    };
  }

  /** Asks for the alarm no later than `time`. The deadline itself must be in the database. */
  wakeAt(time: number): void {
    this.alarmAt = Math.min(this.alarmAt, time);
  }
}

/** All that a rule may touch. Rules are plain synchronous functions of it. */
export interface Context {
  db: Database;
  now: number;
  actor: Actor;
  presence: Presence;
  effects: Effects;
}
