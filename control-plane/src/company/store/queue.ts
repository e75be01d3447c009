import { and, asc, eq, exists, gt, isNull, sql } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { prepared, preparedRows, preparedValue } from '../kernel/statements.ts';
import { agents } from './tables/org.ts';
import type { TaskRow } from './tables/tasks.ts';
import { IS_QUEUED, LANE, tasks } from './tables/tasks.ts';

const QUEUE = sql`tasks indexed by tasks_queue`;
const isQueued = sql`${tasks.status} = 'todo' and ${tasks.held} = 0`;
const ofAgent = and(isQueued, eq(tasks.assigneeAgentId, sql.placeholder('agentId')));

const agentsWithWork = prepared((db) => {
  const waiting = db
    .select({ one: sql`1` })
    .from(tasks)
    .where(and(isQueued, eq(tasks.assigneeAgentId, agents.id)));
  return db.select({ id: agents.id }).from(agents).where(exists(waiting));
});

export const agentIdsWithWork = (db: Database): string[] =>
  agentsWithWork(db)
    .all()
    .map(({ id }) => id);

const nextLane = preparedValue<string>((db) =>
  db
    .select({ lane: LANE })
    .from(tasks)
    .where(and(ofAgent, gt(LANE, sql.placeholder('after'))))
    .orderBy(LANE)
    .limit(1),
);

/** The lanes of an agent's queue. Each is found by one step through the index, however long it is. */
export function lanesOf(db: Database, agentId: string, onlyStages: boolean): string[] {
  const lanes: string[] = [];
  for (;;) {
    const next = nextLane(db, { agentId, after: lanes.at(-1) ?? '' });
    if (!next || (onlyStages && next.startsWith('{'))) return lanes;
    lanes.push(next);
  }
}

const firstBeyond = preparedRows(tasks, (db) => {
  const beyond = sql`(${tasks.priority}, ${tasks.seq}) > (${sql.placeholder('priority')}, ${sql.placeholder('seq')})`;
  const inLane = and(ofAgent, eq(LANE, sql.placeholder('lane')), isNull(tasks.retryAt), beyond);
  return db.select().from(tasks).where(inLane).orderBy(asc(tasks.priority), asc(tasks.seq)).limit(1);
});

/** The most urgent, then oldest, task of a lane that comes after the given one and is not in backoff. */
export function nextInLane(
  db: Database,
  agentId: string,
  lane: string,
  { priority, seq } = { priority: -1, seq: 0 },
): TaskRow | undefined {
  return firstBeyond(db, { agentId, lane, priority, seq })[0];
}

export function anyQueuedId(db: Database, agentId: string): string | undefined {
  return db.all<{ id: string }>(
    sql`select id from ${QUEUE} where ${IS_QUEUED} and assignee_agent_id = ${agentId} limit 1`,
  )[0]?.id;
}

/** Every lane, unassigned ones too, with its oldest task and its length. */
export function summariseLanes(db: Database) {
  return db.all<{ id: string; seq: number; agentId: string | null; size: number }>(
    sql`select id, min(seq) as seq, assignee_agent_id as agentId, count(*) as size from ${QUEUE} where ${IS_QUEUED} group by assignee_agent_id, ${LANE}`,
  );
}
