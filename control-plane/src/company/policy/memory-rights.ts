import type { MemoryScope } from '@company-agents/shared/contract/memory';
import { ApiError } from '@company-agents/shared/errors';
import { and, eq, or, type SQL, sql } from 'drizzle-orm';
import type { Context } from '../kernel/context.ts';
import { findById, getById } from '../kernel/records.ts';
import { policyOf } from '../store/memory.ts';
import { profileOf } from '../store/profile.ts';
import { getRun } from '../store/runs.ts';
import { memories } from '../store/tables/memory.ts';
import { agents, clients, projects } from '../store/tables/org.ts';
import { tasks } from '../store/tables/tasks.ts';

const OWNERS = { agent: agents, project: projects, client: clients };

export interface Place {
  scope: MemoryScope;
  scopeId: string;
  writable: boolean;
}

/** The one scope that the caller means, if it may read there. */
export function placeFor(ctx: Context, scope: MemoryScope, scopeId: string | undefined): Place {
  const own = callersPlaces(ctx);
  if (!own) return { scope, scopeId: existingScopeId(ctx, scope, scopeId), writable: true };
  const place = own.find((each) => each.scope === scope && each.scopeId === (scopeId ?? each.scopeId));
  if (place) return place;
  const reach = own.map((each) => each.scope).join(', ') || 'none';
  throw new ApiError(
    'permission_denied',
    `That ${scope} memory is not open to you. Your policy and your task give you: ${reach}.`,
  );
}

/** A filter for the notes that the caller may read. People read them all. */
export function readableBy(ctx: Context): SQL | undefined {
  const own = callersPlaces(ctx);
  return own && inAnyOf(own);
}

/** Whether a run has anything to remember, so that its runner asks only then. */
export function hasMemory(ctx: Context, agentId: string, projectId: string | null): boolean {
  if (!ctx.db.all(sql`select 1 from ${memories} limit 1`).length) return false;
  const readable = inAnyOf(placesOf(ctx, agentId, projectId));
  return ctx.db.select({ seq: memories.seq }).from(memories).where(readable).limit(1).get() !== undefined;
}

export const isIn = ({ scope, scopeId }: Omit<Place, 'writable'>) =>
  and(eq(memories.scopeId, scopeId), eq(memories.scope, scope));

const inAnyOf = (places: Place[]): SQL => or(...places.map(isIn)) ?? sql`false`;

function callersPlaces(ctx: Context): Place[] | undefined {
  const { db, actor } = ctx;
  if (actor.type !== 'agent') return undefined;
  const task = actor.runId ? findById(db, tasks, getRun(db, actor.runId).taskId) : undefined;
  return placesOf(ctx, actor.id, task?.projectId ?? null);
}

/** An agent reaches a project's memory, and its client's, only while it works on that project. */
function placesOf(ctx: Context, agentId: string, projectId: string | null): Place[] {
  const { read, write } = policyOf(ctx.db, agentId);
  const ids = {
    agent: agentId,
    project: projectId,
    client: projectId && findById(ctx.db, projects, projectId)?.clientId,
    company: profileOf(ctx).id,
  };
  return read.flatMap((scope) => {
    const scopeId = ids[scope];
    return scopeId ? [{ scope, scopeId, writable: write.includes(scope) }] : [];
  });
}

function existingScopeId(ctx: Context, scope: MemoryScope, scopeId: string | undefined): string {
  if (scope === 'company') {
    const { id } = profileOf(ctx);
    if ((scopeId ?? id) === id) return id;
    throw new ApiError('invalid_request', "scopeId: the company scope takes the company's id, or none.");
  }
  if (!scopeId) throw new ApiError('invalid_request', `scopeId: say which ${scope}.`);
  return getById(ctx.db, OWNERS[scope], scopeId, scope).id;
}
