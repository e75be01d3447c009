import type { RouteServedBy, Routes } from '@company-agents/shared/api/routes';
import type { AuditEntry } from '@company-agents/shared/contract/audit';
import type { Change } from '@company-agents/shared/contract/machine';
import type { WireInput } from '@company-agents/shared/contract/route';
import type { Wire } from '@company-agents/shared/sealing/mark';
import type { PlaneFrame } from '@company-agents/shared/wire/frames';
import type { DrizzleSqliteDODatabase } from 'drizzle-orm/durable-sqlite';
import type { Actor } from './actors.ts';

export type Database = DrizzleSqliteDODatabase & { $client: DurableObjectStorage };

/** Which runners are connected. It lives in the sockets, so renewing a lease writes nothing. */
export interface Presence {
  /** The runners that have said hello. */
  online(): string[];
  /** When a connected runner was last heard from. */
  lastContact(runnerId: string): number | undefined;
}

/** What a command wants done once its transaction has committed. A rollback drops it all. */
export class Effects {
  readonly frames: { runnerId: string; frame: PlaneFrame }[] = [];
  readonly changes: Change[] = [];
  readonly audited: AuditEntry[] = [];
  /** Work that waits on the network. Each answers with a rule, which runs as a command of its own. */
  readonly errands: (() => Promise<(ctx: Context) => void>)[] = [];
  readonly silentRunners = new Set<string>();
  /** Something changed that may let a waiting task start. */
  needsDispatch = false;
  alarmAt = Number.POSITIVE_INFINITY;

  send(runnerId: string, frame: PlaneFrame): void {
    this.frames.push({ runnerId, frame });
  }

  /** Answers with a way to forget what is added from now on, for a part of a command that is rolled back. */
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

export type Handlers = {
  [Name in RouteServedBy<'company'>]: (
    ctx: Context,
    input: WireInput<Routes[Name]>,
  ) => Wire<Routes[Name]['response']>;
};
