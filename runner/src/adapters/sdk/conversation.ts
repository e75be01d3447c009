import { lstatSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeInside } from '../../workspace/files.ts';
import type { RunContext } from './adapter.ts';

/** The agent can write this file, and the id goes on a command line, so it may never look like a flag. */
const SESSION_ID = /^\w[\w.-]{0,199}$/;
const LARGEST_BYTES = 4096;

/** The runtime's id for a task's conversation, kept in the workspace so that a paused run can resume. */
export class Conversation {
  /** The conversation that an earlier run of this task left, if any. */
  readonly earlier: string | undefined;
  /** The task prompt, worded for a conversation that may be resumed. */
  readonly prompt: string;
  readonly #ctx: RunContext;
  readonly #path: string;
  #id: string | undefined;

  constructor(ctx: RunContext) {
    this.#ctx = ctx;
    // A workflow's steps share a workspace, so the task is part of the name.
    this.#path = join(ctx.scratchPath, `conversation-${ctx.taskId}.json`);
    this.earlier = this.#take();
    this.prompt = this.earlier
      ? `You were paused, and can now carry on. This is how your task stands.\n\n${ctx.prompt}`
      : ctx.prompt;
  }

  /** Call it once the runtime has said which conversation it is in. */
  remember(id: string | undefined): void {
    if (!id || id === this.#id) return;
    this.#id = id;
    const { workspacePath, agent } = this.#ctx;
    const record = { version: 1, agentId: agent.id, adapter: agent.adapterType, id };
    writeInside(workspacePath, this.#path, JSON.stringify(record));
  }

  /** The record is removed as it is read: if the runtime has lost the conversation, the next try starts afresh. */
  #take(): string | undefined {
    try {
      const file = lstatSync(this.#path);
      if (!file.isFile() || file.size > LARGEST_BYTES) return undefined;
      const { version, agentId, adapter, id } = JSON.parse(readFileSync(this.#path, 'utf8'));
      rmSync(this.#path);
      const { agent } = this.#ctx;
      const ours = version === 1 && agentId === agent.id && adapter === agent.adapterType;
      return ours && typeof id === 'string' && SESSION_ID.test(id) ? id : undefined;
    } catch {
      return undefined;
    }
  }
}
