import { programName } from './shell.ts';

const PROTECTED = /^(refs\/)?(heads\/)?(main|master)$/i;
const GIT_OPTION_WITH_VALUE = /^(-C|-c|--(git-dir|work-tree|namespace|config-env|attr-source))$/;
const PUSH_OPTION_WITH_VALUE = /^(-\w*o|--(push-option|receive-pack|exec|repo|recurse-submodules))$/;
/** Options that change neither where a push goes nor which word is the remote. Any other needs approval. */
const PLAIN_PUSH_OPTION =
  /^(-[ufqvnd46]+|--(set-upstream|force|force-with-lease|force-if-includes|quiet|verbose|dry-run|delete|tags|follow-tags|atomic|porcelain|progress|verify|signed|push-option|no-[\w-]+)(=.*)?)$/;
/** Settings that give `push` another name, or send a branch somewhere else. */
const REROUTING = /^(--config-env=)?(alias\.|push\.default|remote\..*\.(push|mirror)\b)/i;

/**
 * Whether a command may push to main or master. Only a push that spells out other branches is cleared:
 * what `git push` or `HEAD` will mean depends on a state that the same script can change.
 */
export function mayPushToMain(words: string[]): boolean {
  return words.some((word, index) => {
    const program = programName(word);
    if (program === 'git-push') return reachesMain(words.slice(index + 1));
    if (program === 'git') return gitMayPush(words.slice(index + 1));
    return word.startsWith('$') && words[index + 1] === 'push' && reachesMain(words.slice(index + 2));
  });
}

function gitMayPush(words: string[]): boolean {
  let index = 0;
  while (words[index]?.startsWith('-')) index += GIT_OPTION_WITH_VALUE.test(words[index] ?? '') ? 2 : 1;
  const [verb = '', ...args] = words.slice(index);
  if (words.slice(0, index).some((word) => REROUTING.test(word))) return true;
  if (verb === 'config')
    return args.slice(0, -1).some((word) => REROUTING.test(word)) && /push|mirror/i.test(args.join(' '));
  if (verb === 'push') return reachesMain(args);
  if (verb === 'subtree') return args.includes('push');
  return verb === 'send-pack' || verb === 'http-push' || /[${*?]/.test(verb);
}

function reachesMain(args: string[]): boolean {
  const positional: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const word = args[index] ?? '';
    if (PUSH_OPTION_WITH_VALUE.test(word)) index++;
    else if (!word.startsWith('-')) positional.push(word);
    else if (!PLAIN_PUSH_OPTION.test(word)) return true;
  }
  const [remote = '', ...refspecs] = positional;
  if (/[${*?]/.test(remote)) return true;
  return refspecs.length ? refspecs.some(mayNameMain) : !args.includes('--tags');
}

function mayNameMain(refspec: string): boolean {
  const target = refspec.slice(refspec.lastIndexOf(':') + 1).replace(/^\+/, '');
  const spelledOut = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_./+%-]*$/u.test(target) && !/[${*?]/.test(refspec);
  return !spelledOut || PROTECTED.test(target) || target.toUpperCase() === 'HEAD';
}
