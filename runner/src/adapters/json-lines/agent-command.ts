import { parse } from '@company-agents/shared/parse';
import { z } from 'zod';
import { processConfig } from '../../config/adapters.ts';
import { JsonLinesAdapter } from './adapter.ts';

/** The `adapterConfig` of an agent whose `adapterType` is `process`. */
export const agentCommand = processConfig.omit({ type: true, binary: true }).extend({
  command: z.string().min(1),
  protocol: z.enum(['auto', 'json-lines', 'none']).default('auto'),
});

export function adapterForCommand(adapterConfig: unknown): JsonLinesAdapter {
  const { command, ...program } = parse(agentCommand, adapterConfig, 'adapterConfig');
  return new JsonLinesAdapter('process', { ...program, binary: command });
}
