import type { Definition } from '@company-agents/shared/contract/workflow-definition';
import { ApiError } from '@company-agents/shared/errors';
import { readBySchema } from '@company-agents/shared/input/read';
import { z } from 'zod';

type Inputs = Record<string, string | number | boolean>;

/** Checks a run's inputs against the workflow's, and fills in defaults. Text is read as the type asked for. */
export function resolveInputs(declared: Definition['inputs'], given: Inputs): Inputs {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(declared, name));
  if (unknown !== undefined) {
    throw refusal(
      `This workflow has no input "${unknown}". It has: ${Object.keys(declared).join(', ') || 'none'}.`,
    );
  }
  const resolved = Object.entries(declared).map(([name, { type, default: fallback }]) => {
    const value = Object.hasOwn(given, name) ? given[name] : fallback;
    if (value === undefined)
      throw refusal(`The input "${name}" has no default. Give it with --input ${name}=VALUE.`);
    const text = String(value);
    if (type === 'string') return [name, text];
    const read = readBySchema(z[type](), value).value;
    if (typeof read === type) return [name, read];
    if (type === 'number' && text.trim() && Number.isFinite(Number(text))) return [name, Number(text)];
    throw refusal(`The input "${name}" must be ${type === 'number' ? 'a number' : 'true or false'}.`);
  });
  return Object.fromEntries(resolved);
}

const refusal = (message: string) => new ApiError('invalid_request', message);
