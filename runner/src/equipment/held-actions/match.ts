import type { ActionDefinition } from '@company-agents/shared/contract/held-actions';
import { LIMITS } from '@company-agents/shared/limits';
import { toolMatches } from '../../adapters/tool-names.ts';
import { wildcard } from '../../base/wildcard.ts';
import { PUSH_TO_MAIN } from './catalog.ts';
import { mayPushToMain } from './pushes.ts';
import { commandsIn, programName } from './shell.ts';

export interface ToolCall {
  tool: string;
  input: unknown;
  /** The shell script that it would run, if it runs one. */
  command?: string;
}

/** Programs that do not run their arguments. After any other, such as `sudo`, `env` or `npx`, any word may be a program. */
const READS_ONLY =
  /^(cat|ls|grep|rg|head|tail|wc|stat|file|diff|chmod|cp|mv|touch|which|shellcheck|git (add|diff|log|show|stash))( |$)/;
/** Matching time is quadratic in this. */
const MOST_WORDS = 5000;

/** The actions that a call matches. A script too large or deep to parse matches every command action. */
export function matchingActions(
  actions: readonly ActionDefinition[],
  { tool, command = '' }: ToolCall,
): string[] {
  const commands = command.length > LIMITS.textChars ? undefined : commandsIn(command);
  const readable = commands?.every((words) => words.length <= MOST_WORDS) ? commands : undefined;
  const running = readable?.filter((words) => !READS_ONLY.test(words.slice(0, 2).join(' ')));
  const holdsCommand = ({ name, commands: patterns }: ActionDefinition) => {
    if (!running) return patterns.length > 0;
    if (name === PUSH_TO_MAIN && running.some(mayPushToMain)) return true;
    return patterns.some((pattern) => running.some(matcherFor(pattern)));
  };
  const matching = actions.filter(
    (action) => action.tools.some((pattern) => toolMatches(pattern, tool)) || holdsCommand(action),
  );
  return [...new Set(matching.map(({ name }) => name))];
}

function matcherFor(pattern: string): (words: string[]) => boolean {
  const [first = '', ...rest] = pattern.toLowerCase().replace(/['"]/g, '').split(/\s+/);
  const program = programName(first);
  return (words) => {
    const start = words.findIndex((word) => wildcard(program, programName(word)));
    if (start < 0) return false;
    // `--env=prod` and `--env prod` are equivalent.
    const wanted = rest.flatMap((word) => word.split('='));
    for (const word of words.slice(start + 1).flatMap((each) => each.toLowerCase().split('='))) {
      if (wanted[0] !== undefined && wildcard(wanted[0], word)) wanted.shift();
    }
    return wanted.length === 0;
  };
}
