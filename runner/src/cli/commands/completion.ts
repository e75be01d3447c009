import { Argument, type Command } from 'commander';
import { action } from '../terminal/cli.ts';

type Word = [word: string, description: string];

/** A command, by the words that lead to it. The scripts hold all of these, so that Tab starts no program. */
interface Place {
  at: string;
  /** Its name and aliases, each after the place of its parent. */
  reachedBy: string[];
  words: Word[];
  flags: Word[];
  /** The flags that take one of a few values. */
  values: [flag: string, choices: string[]][];
}

const SCRIPTS = { bash, zsh, fish };

export function addCommands(program: Command): void {
  program
    .command('completion')
    .summary('print the script that completes commands in your shell')
    .description(
      'print the script that completes commands in your shell\n\n  bash, zsh: add to its rc file:  eval "$(company-agents completion SHELL)"\n  fish: company-agents completion fish > ~/.config/fish/completions/company-agents.fish',
    )
    .addArgument(new Argument('<shell>', 'the shell').choices(Object.keys(SCRIPTS)))
    .action(
      action((cli, _, shell: keyof typeof SCRIPTS) => {
        const script = SCRIPTS[shell](placesOf(program));
        return cli.print({ shell, script }, () => script);
      }),
    );
}

function placesOf(command: Command, above = ''): Place[] {
  const help = command.createHelp();
  const at = `${above}/${command.name()}`;
  const options = [...help.visibleOptions(command), ...help.visibleGlobalOptions(command)];
  const verbs = command.commands.map((each): Word => [each.name(), each.summary() || each.description()]);
  const choices = command.registeredArguments.flatMap(({ argChoices = [] }) => argChoices);
  const place: Place = {
    at,
    reachedBy: [command.name(), ...command.aliases()].map((name) => `${above}/${name}`),
    words: [...verbs, ...choices.map((choice): Word => [choice, ''])],
    flags: options.flatMap(({ long, description }): Word[] => (long ? [[long, description]] : [])),
    values: options
      .filter(({ argChoices }) => argChoices)
      .flatMap(({ long, short, argChoices = [] }) =>
        [long, short].flatMap((flag): Place['values'] => (flag ? [[flag, argChoices]] : [])),
      ),
  };
  return [place, ...command.commands.flatMap((each) => placesOf(each, at))];
}

/** All three shells read this form, for text with no backslash. */
const quote = (text: string) => `'${text.replace(/[\\\n]/g, ' ').replaceAll("'", `'"'"'`)}'`;

/** What to offer, by `place:previous word:word so far`. The first pattern that matches counts. */
function offers(places: Place[]): [pattern: string, words: Word[]][] {
  return places.flatMap(({ at, words, flags, values }): [string, Word[]][] => [
    ...values.map(([flag, choices]): [string, Word[]] => [
      `${at}:${flag}:*`,
      choices.map((each) => [each, '']),
    ]),
    [`${at}:*:-*`, flags],
    ...(words.length ? [[`${at}:*`, words] as [string, Word[]]] : []),
  ]);
}

/** The body that bash and zsh share. It leaves what to offer in `offered`. */
function posixLookup(
  places: Place[],
  typed: string,
  previous: string,
  current: string,
  show: (word: Word) => string,
) {
  return `  local at=/company-agents word
  local -a offered
  for word in ${typed}; do
    case "$at/$word" in
${places.map(({ at, reachedBy }) => `      ${reachedBy.join('|')}) at=${at} ;;`).join('\n')}
    esac
  done
  case "$at:${previous}:${current}" in
${offers(places)
  .map(([pattern, words]) => `    ${pattern}) offered=(${words.map(show).join(' ')}) ;;`)
  .join('\n')}
  esac`;
}

function bash(places: Place[]): string {
  const [previous, current] = [`\${COMP_WORDS[COMP_CWORD-1]}`, `\${COMP_WORDS[COMP_CWORD]}`];
  return `_company_agents() {
${posixLookup(places, `"\${COMP_WORDS[@]:1:COMP_CWORD-1}"`, previous, current, ([word]) => word)}
  COMPREPLY=($(compgen -W "\${offered[*]}" -- "${current}"))
}
complete -o default -F _company_agents company-agents`;
}

function zsh(places: Place[]): string {
  const show = ([word, description]: Word) => quote(description ? `${word}:${description}` : word);
  return `#compdef company-agents
_company_agents() {
${posixLookup(places, `"\${(@)words[2,CURRENT-1]}"`, `\${words[CURRENT-1]}`, `\${words[CURRENT]}`, show)}
  if (( $#offered )); then _describe company-agents offered; else _files; fi
}
if [[ $funcstack[1] == _company-agents ]]; then _company_agents; else compdef _company_agents company-agents; fi`;
}

function fish(places: Place[]): string {
  const print = (words: Word[]) => `printf '%s\\t%s\\n' ${words.flat().map(quote).join(' ')}`;
  return `function __company_agents
  set -l at /company-agents
  set -l typed (commandline -opc)
  set -l current (commandline -ct)
  for word in $typed[2..-1]
    switch "$at/$word"
${places.map(({ at, reachedBy }) => `      case ${reachedBy.join(' ')}; set at ${at}`).join('\n')}
    end
  end
  switch "$at:$typed[-1]:$current"
${offers(places)
  .map(([pattern, words]) => `    case ${quote(pattern)}; ${print(words)}`)
  .join('\n')}
    case '*'; __fish_complete_path $current
  end
end
complete -c company-agents -f -a '(__company_agents)'`;
}
