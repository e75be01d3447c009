import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { holdsWithin, settlesWithin } from '../../base/wait.ts';
import { Child } from '../../host/processes/child.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import { OWN_FOLDERS } from '../../workspace/files.ts';
import { reportedCost } from '../pricing/charges.ts';
import type { Adapter, AdapterHost, RunContext, Session, StopMode } from '../sdk/adapter.ts';
import type { Event } from '../sdk/events.ts';
import { type Answer, serveFakeGateway } from './fake-gateway.ts';
import type { FakeTask, FakeTaskResult } from './fake-task.ts';

type Ending = Pick<FakeTaskResult, 'status' | 'output' | 'error'>;
type Tools = NonNullable<FakeTask['tools']>;

const END_OF_SCRIPT = '\0end of script';
const TIMEOUT_MS = 30_000;

/** Prints its script, records its input, and exits when stdin closes, unless it is meant to be killed. */
const STAND_IN = `
const fs = require('node:fs');
const { lines, exitCode, kill, received } = JSON.parse(fs.readFileSync(process.argv[1], 'utf8'));
process.stdin.on('data', (chunk) => fs.appendFileSync(received, chunk));
for (const line of lines) console.log(line);
process.exitCode = exitCode;
if (kill) setInterval(() => {}, 1000);
`;

/** The runner's side of one run: the same host and order of shutdown, with no control plane. */
export class FakeRun {
  readonly #task: FakeTask;
  readonly #folder: string;
  readonly #supervisor: Supervisor;
  readonly #id = crypto.randomUUID();
  readonly #tools: Tools;
  readonly #seen: Omit<FakeTaskResult, keyof Ending | 'toolCallCount'> = {
    events: [],
    toolCalls: [],
    costs: [],
    received: [],
    log: [],
  };
  readonly #started = Promise.withResolvers<Session>();
  readonly #decided = Promise.withResolvers<void>();
  readonly #answers: Promise<unknown>[] = [];
  #ending: Ending | undefined;
  #mode: StopMode = 'finish';
  #badCost: unknown;

  constructor(task: FakeTask, folder: string, supervisor: Supervisor) {
    this.#task = { prompt: 'Say hello, then complete your task.', ...task };
    this.#folder = folder;
    this.#supervisor = supervisor;
    this.#tools = { ...this.#usualTools(), ...task.tools };
  }

  async execute(adapter: Adapter): Promise<FakeTaskResult> {
    const leaseToken = `ca_lease_${this.#id}`;
    const gateway = await serveFakeGateway({
      leaseToken,
      toolNames: Object.keys(this.#tools),
      call: (tool, args) => this.#call(tool, args),
      standIn: (body, response) => this.#answerAsRemote(body, response),
    });
    try {
      const session = await adapter.start(
        this.#context(adapter, gateway.url, leaseToken),
        this.#host(gateway.url),
      );
      this.#started.resolve(session);
      const over = Promise.race([session.ended, this.#decided.promise]);
      if (!(await settlesWithin(over, this.#task.timeoutMs ?? TIMEOUT_MS)))
        this.#end({ status: 'timeout' }, 'kill');
      await nextTurn();
      await session.stop(this.#mode, this.#ending?.status ?? 'exited');
    } finally {
      gateway.close();
    }
    if (this.#badCost) throw this.#badCost;
    const stdin = join(this.#folder, 'received');
    if (existsSync(stdin)) this.#seen.received = readFileSync(stdin, 'utf8').trimEnd().split('\n');
    const ending = this.#ending ?? { status: 'crash', error: 'The agent ended without a verdict.' };
    return { ...ending, ...this.#seen, toolCallCount: this.#seen.toolCalls.length };
  }

  #context({ name }: Adapter, apiUrl: string, leaseToken: string): RunContext {
    const workspacePath = join(this.#folder, 'workspace');
    const scratchPath = join(workspacePath, OWN_FOLDERS.scratch);
    mkdirSync(scratchPath, { recursive: true });
    const { prompt = '', env = process.env } = this.#task;
    const identity = { id: crypto.randomUUID(), name: 'Tester', slug: 'tester', role: 'general', title: '' };
    const policy = { approvals: [], allowTools: null, denyTools: [] };
    const settings = { instructions: '', model: null, adapterType: name, adapterConfig: {}, policy };
    return {
      ...{ companyId: crypto.randomUUID(), taskId: this.#id, runId: crypto.randomUUID(), fencingToken: 1 },
      ...{ leaseToken, apiUrl, mcpUrl: `${apiUrl}/mcp`, workspacePath, scratchPath, prompt, env },
      skillsPath: join(workspacePath, OWN_FOLDERS.context, 'skills'),
      agent: { ...identity, ...settings, ...this.#task.agent },
      instructions: 'You are Tester. End with `mark_complete` and your result.',
    };
  }

  #host(gatewayUrl: string): AdapterHost {
    const { scriptedOutput, exitCode = 0, kill } = this.#task;
    return {
      emit: (event) => this.#handle(event),
      log: (stream, text) => void this.#seen.log.push({ stream, text }),
      addSecret: () => {},
      // A scripted line comes only once the tool call before it is answered, as a runtime's would.
      backpressure: () => Promise.all(this.#answers),
      reroute: (url) => (scriptedOutput ? new URL(gatewayUrl) : url),
      spawn: async (command, graceMs, onLine) => {
        this.#seen.command = command;
        if (!scriptedOutput) return Child.spawn(this.#supervisor, command, graceMs, onLine);
        const script = join(this.#folder, 'script.json');
        const lines = [...scriptedOutput, END_OF_SCRIPT];
        writeFileSync(
          script,
          JSON.stringify({ lines, exitCode, kill, received: join(this.#folder, 'received') }),
        );
        const standIn = { ...command, bin: process.execPath, args: ['-e', STAND_IN, script] };
        const child: Child = await Child.spawn(this.#supervisor, standIn, graceMs, (stream, line) => {
          if (line !== END_OF_SCRIPT) return onLine(stream, line);
          if (kill) this.#end({ status: 'kill' }, 'kill');
          else if (!this.#ending) child.closeStdin();
          return undefined;
        });
        return child;
      },
    };
  }

  #answerAsRemote(body: string, response: ServerResponse): void {
    const { scriptedOutput = [], kill } = this.#task;
    if (this.#seen.received.push(body) > 1) return void response.writeHead(204).end();
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const data of scriptedOutput) response.write(`data: ${data.replaceAll('\n', '\ndata: ')}\n\n`);
    if (!kill) return void response.end();
    const heard = () => this.#seen.log.filter(({ stream }) => stream === 'stdout').length;
    void holdsWithin(() => heard() >= scriptedOutput.length, TIMEOUT_MS).then(() =>
      this.#end({ status: 'kill' }, 'kill'),
    );
  }

  #handle(event: Event): void {
    this.#seen.events.push(event);
    if (event.cost) this.#book(event.cost);
    if (event.type === 'complete') this.#end({ status: 'complete', output: event.output });
    if (event.type === 'failed') this.#end({ status: 'failed', error: event.reason });
    if (event.type === 'fault') this.#end({ status: event.outcome, error: event.message }, 'stop');
    if (event.type !== 'tool_call' || this.#ending) return;
    const answered = Promise.all([this.#started.promise, this.#call(event.tool, event.args ?? {})]);
    this.#answers.push(
      answered.then(([session, answer]) => session.deliver({ type: 'tool_result', id: event.id, ...answer })),
    );
  }

  #book(cost: NonNullable<Event['cost']>): void {
    try {
      parse(reportedCost, cost, 'cost');
      this.#seen.costs.push(cost);
    } catch (error) {
      this.#badCost ??= error;
    }
  }

  async #call(tool: string, args: unknown): Promise<Answer> {
    this.#seen.toolCalls.push({ tool, args });
    try {
      if (!Object.hasOwn(this.#tools, tool)) throw new Error(`There is no tool "${tool}".`);
      return { ok: true, value: (await this.#tools[tool]?.(args)) ?? null };
    } catch (error) {
      return { ok: false, error: messageOf(error) };
    }
  }

  #usualTools(): Tools {
    const recorded = () => ({ recorded: true });
    return {
      read_task: () => ({ id: this.#id, title: 'A fake task', description: this.#task.prompt, comments: [] }),
      report_progress: recorded,
      post_comment: recorded,
      mark_complete: (args) => {
        const { output, summary } = args as { output?: unknown; summary?: string };
        this.#end({ status: 'complete', output: output ?? summary });
        return recorded();
      },
      mark_failed: (args) => {
        this.#end({ status: 'failed', error: (args as { reason?: string }).reason });
        return recorded();
      },
    };
  }

  #end(ending: Ending, mode: StopMode = 'finish'): void {
    if (!this.#ending || mode === 'kill') this.#mode = mode;
    this.#ending ??= ending;
    this.#decided.resolve();
  }
}
