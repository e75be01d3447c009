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

    this.#path = recordPath(ctx.scratchPath, ctx.taskId);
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
    const record = {
      version: 1,
      agentId: agent.id,
      adapter: agent.adapterType,
      id,
      resumed: Boolean(this.earlier),
    };
    writeInside(workspacePath, this.#path, JSON.stringify(record));
  }

  /** The record is removed as it is read: if the runtime has lost the conversation, the next try starts afresh. */
  #take(): string | undefined {
    try {
      const { version, agentId, adapter, id } = readRecord(this.#path);
      rmSync(this.#path);
      const { agent } = this.#ctx;
      const ours = version === 1 && agentId === agent.id && adapter === agent.adapterType;
      return ours && typeof id === 'string' && SESSION_ID.test(id) ? id : undefined;
    } catch {
      return undefined;
    }
  }
}

/** A workflow's steps share a workspace, so the task is part of the name. */
const recordPath = (scratchPath: string, taskId: string) => join(scratchPath, `conversation-${taskId}.json`);

function readRecord(path: string) {
  const file = lstatSync(path, { throwIfNoEntry: false });
  return file?.isFile() && file.size <= LARGEST_BYTES ? JSON.parse(readFileSync(path, 'utf8')) : {};
}

/** @internal A provider can refuse one conversation for good, so one that crashed after resuming is not resumed again. */
export function forgetResumedConversation(scratchPath: string, taskId: string): void {
  const path = recordPath(scratchPath, taskId);
  if (readRecord(path).resumed) rmSync(path);
}
