import { existsSync } from 'node:fs';
import { parseChoice } from '@company-agents/shared/input/values';
import type { Argument, Command, Option } from 'commander';
import { expandPath } from '../../base/expand-path.ts';
import { fromReader } from './options.ts';
import { printable } from './output.ts';

const PATH_VALUE = /\b(file|folder|path|dir|source)\b/i;

/** Makes every command read its choices and paths as files do, and say when a repeated option loses a value. */
export function readInputAsTyped(command: Command): void {
  for (const argument of command.registeredArguments) readAsTyped(argument, argument.name());
  for (const option of command.options) {
    readAsTyped(option, option.flags.match(/[<[].*/)?.[0] ?? '');
    if (option.required) warnIfRepeated(command, option);
  }
  for (const each of command.commands) readInputAsTyped(each);
}

function readAsTyped(input: Option | Argument, valueName: string): void {
  const { argChoices, parseArg, variadic } = input;
  if (variadic) return;
  if (argChoices) input.argParser(fromReader((text) => parseChoice(text, argChoices)));
  else if (PATH_VALUE.test(valueName)) {
    // A shell leaves `~` alone in quotes and in `--out=~/file`.
    input.argParser((text: string, earlier: unknown) => {
      const path = existsSync(text) ? text : expandPath(text);
      return parseArg ? parseArg(path, earlier) : path;
    });
  }
}

function warnIfRepeated(command: Command, option: Option): void {
  let earlier: string | undefined;
  command.on(`option:${option.name()}`, (text: string) => {
    const collects = typeof command.getOptionValue(option.attributeName()) === 'object';
    if (!collects && earlier !== undefined && earlier !== text)
      console.error(printable(`warning: ${option.long} is given more than once. Only the last one counts.`));
    earlier = text;
  });
}
