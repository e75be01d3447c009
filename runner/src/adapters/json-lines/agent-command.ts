import { parse, readOrRefuse } from '@company-agents/shared/parse';
import { ofKind } from '@company-agents/shared/value-kinds';
import { z } from 'zod';
import { expandPath } from '../../base/expand-path.ts';
import { processConfig } from '../../config/adapters.ts';
import { JsonLinesAdapter } from './adapter.ts';

/** The `adapterConfig` of an agent whose `adapterType` is `process`. */
export const agentCommand = processConfig.omit({ type: true, binary: true }).extend({
  command: ofKind('program', z.string()).min(1),
  protocol: z.enum(['auto', 'json-lines', 'none']).default('auto'),
});

export function readAgentCommand(adapterConfig: unknown): z.output<typeof agentCommand> {
  const read = readOrRefuse(agentCommand, adapterConfig, 'adapterConfig', { expandPath });
  return parse(agentCommand, read, 'adapterConfig');
}

export function adapterForCommand(adapterConfig: unknown): JsonLinesAdapter {
  const { command, ...program } = readAgentCommand(adapterConfig);
  return new JsonLinesAdapter('process', { ...program, binary: command });
}
