import { parse, parseJson } from '@company-agents/shared/parse';
import { z } from 'zod';
import type { Event } from '../sdk/events.ts';

const EVENT_TYPES = new Set<unknown>(['progress', 'tool_call', 'comment', 'complete', 'failed', 'cost']);

const toolCall = z.object({ id: z.union([z.string().max(200), z.number()]), tool: z.string().max(200) });

/**
 * Parses one line of the stdio protocol. Returns nothing for a line that is not an event, such as a log line,
 * and throws for a malformed event. The tools validate the rest of each event.
 */
export function readEvent(line: string): Event | undefined {
  if (!line.trimStart().startsWith('{')) return undefined;
  const event = parseJson(line, 'line') as { type?: unknown };
  if (!EVENT_TYPES.has(event.type)) return undefined;
  if (event.type === 'tool_call') parse(toolCall, event, 'tool_call');
  return event as Event;
}
