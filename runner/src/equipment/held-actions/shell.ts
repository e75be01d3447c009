import { parse } from 'shell-quote';

/** A placeholder for a word whose value only the shell will know. */
const UNKNOWN = '$UNKNOWN';
const MOST_NESTING = 16;
const SUBSTITUTION = /\$\(([^()]*)\)|`([^`]*)`/g;
const REDIRECT = /^[<>](?!\()/;

/**
 * Every list of words in a script that a shell might run as a command. It errs towards too many: any
 * quoted text is read as a script too, since it may be handed to `sh -c`, `eval` or `ssh`.
 * It returns nothing if the script is nested too deeply to read.
 */
export function commandsIn(script: string): string[][] | undefined {
  const commands: string[][] = [];
  const seen = new Set<string>();
  const whole = script.replace(/\\\r?\n/g, '');
  // Each line is also parsed alone: an apostrophe in a comment or here-document breaks all later quoting.
  let scripts = [whole, ...whole.split('\n')];
  for (let depth = 0; scripts.length; depth++) {
    if (depth > MOST_NESTING) return undefined;
    const inner: string[] = [];
    for (const each of scripts) {
      if (seen.has(each)) continue;
      seen.add(each);
      for (const words of split(each, inner)) commands.push(words);
    }
    scripts = inner;
  }
  return commands;
}

/** Parses one level of a script. Anything that may be a nested script is added to `inner`. */
function split(script: string, inner: string[]): string[][] {
  let words: string[] = [];
  const commands = [words];
  let redirected = false;
  for (const token of parse(simplify(script, inner), (name) => `$${name}`)) {
    if (typeof token !== 'string' && 'op' in token && token.op !== 'glob') {
      redirected = REDIRECT.test(token.op);
      if (redirected) continue;
      words = [];
      commands.push(words);
      continue;
    }
    const word = typeof token === 'string' ? token : 'pattern' in token ? token.pattern : '';
    if (/[\s;&|]/.test(word)) inner.push(word);
    if (!redirected) words.push(word);
    redirected = false;
  }
  return commands.filter((command) => command.length > 0);
}

/** Rewrites what the parser does not know: substitutions, line breaks, comments and numbered redirections. */
function simplify(script: string, inner: string[]): string {
  const text = script.replace(SUBSTITUTION, (_, modern, old) => {
    inner.push(modern ?? old);
    return UNKNOWN;
  });
  // Only the innermost were taken out, so what is left is read again, one level deeper.
  if (text !== script) {
    inner.push(text);
    return '';
  }
  return text
    .replaceAll('${', () => `${UNKNOWN}{`)
    .replace(/\$(?=['"])/g, '')
    .replace(/(?<=^|\s)#|\r?\n/g, ' ; ')
    .replaceAll('#', '%')
    .replace(/(?<=\s)\d+(?=[<>])|&(?=>)/g, ' ');
}

/** `/usr/bin/git`, `Git.exe` and `vercel@latest` are named `git` and `vercel`. */
export function programName(word: string): string {
  return word
    .slice(Math.max(word.lastIndexOf('/'), word.lastIndexOf('\\')) + 1)
    .toLowerCase()
    .replace(/\.(exe|cmd)$|(?<=.)@.*/, '');
}
