import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { type JSONRPCMessage, JSONRPCMessageSchema } from '@modelcontextprotocol/sdk/types.js';
import { UserError } from '../../base/errors.ts';
import type { LogFile } from '../../base/log-file.ts';
import { Child, type Command } from '../../host/processes/child.ts';
import { type Line, OversizedLine } from '../../host/processes/lines.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';

const GRACE_MS = 2000;

/** MCP over the stdio of a supervised child. The SDK's own transport would spawn an unsupervised one. */
export class ChildTransport implements Transport {
  onclose?: () => void;
  onmessage?: (message: JSONRPCMessage) => void;
  readonly #supervisor: Supervisor;
  readonly #command: Command;
  readonly #log: LogFile;
  #child: Promise<Child> | undefined;
  #closed: Promise<void> | undefined;

  constructor(supervisor: Supervisor, command: Command, log: LogFile) {
    this.#supervisor = supervisor;
    this.#command = command;
    this.#log = log;
  }

  async start(): Promise<void> {
    this.#child = Child.spawn(
      this.#supervisor,
      this.#command,
      GRACE_MS,
      (stream, line) => void this.#read(stream, line),
    );
    void (await this.#child).exited.then(({ code, signal }) => {
      this.#log.write('system', `It exited with ${signal ?? `code ${code}`}.`);
      return this.close();
    });
  }

  async send(message: JSONRPCMessage): Promise<void> {
    if (!(await this.#child)?.write(`${JSON.stringify(message)}\n`))
      throw new UserError('It does not read its stdin.');
  }

  close(): Promise<void> {
    this.#closed ??= this.#stop();
    return this.#closed;
  }

  async #stop(): Promise<void> {
    const child = await this.#child?.catch(() => undefined);
    child?.closeStdin();
    await child?.terminate(GRACE_MS);
    this.onclose?.();
  }

  #read(stream: 'stdout' | 'stderr', line: Line): void {
    if (line instanceof OversizedLine) {
      this.#log.write('system', `Dropped a ${line.bytes}-byte line of ${stream}.`);
      // We cannot tell which call this responded to, so close rather than let that call time out.
      if (stream === 'stdout') void this.close();
      return;
    }
    const message = stream === 'stdout' ? messageIn(line) : undefined;
    if (message) this.onmessage?.(message);
    else this.#log.write(stream, line);
  }
}

function messageIn(line: string): JSONRPCMessage | undefined {
  try {
    return JSONRPCMessageSchema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}
