import { Lexer, type Token } from 'marked';
import { slugify } from './text.ts';

/** Scripts in which a word may follow another with no space between them. */
const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
const STARTS_UNSPACED = new RegExp(`^${UNSPACED}`, 'u');
/** An `@name` that is not part of an address. One that a `/` follows is a package's name. */
export const MENTION = new RegExp(
  String.raw`(?<=^|[^\p{L}\p{M}\p{N}_/\x60]|${UNSPACED})[@＠]([\p{L}\p{N}][\p{L}\p{M}\p{N}_-]{0,200})(/|\.[A-Za-z\d])?`,
  'gu',
);
const UNREAD_TAG = /^<(\/?)(code|pre|a|script|style)[\s>]/i;
const HTML = /(<!--[\s\S]*?(?:-->|$)|<[^<>]*>)/;
/** The parser's time grows with the square of the marks of emphasis and links, and its stack with nesting. */
const MOST_MARKS = 2000;
const DEEP_NESTING = /^((?:[ \t]*(?:>|(?:[-+*]|\d+[.)])[ \t])){20})(?:[ \t]*(?:>|(?:[-+*]|\d+[.)])[ \t]))+/gm;

/** What follows each `@` in the prose of a Markdown text. As on GitHub, code, links and HTML comments hold none. */
export function namesMentionedIn(markdown: string): string[] {
  if (!/[@＠]/.test(markdown)) return [];
  const prose = proseOf(Lexer.lex(simplified(markdown)), { unread: 0 }).normalize('NFC');
  const names = [...prose.matchAll(MENTION)].flatMap(([, name = '', more]) =>
    more ? [] : name.toLowerCase().replace(/[-_]+$/, ''),
  );
  return [...new Set(names)];
}

/** Whom a name means. A sentence may go on straight after it, as in `@checker请看`, so the longest match wins. */
export function whoIsMeant<Who extends { slug: string; name: string }>(
  name: string,
  all: Who[],
): Who | undefined {
  const starts = (handle: string) =>
    name === handle ||
    (handle !== '' && name.startsWith(handle) && STARTS_UNSPACED.test(name.slice(handle.length)));
  return [
    ...all.map((who) => ({ who, handle: who.slug })),
    ...all.map((who) => ({ who, handle: slugify(who.name) })),
  ]
    .filter(({ handle }) => starts(handle))
    .sort((a, b) => b.handle.length - a.handle.length)[0]?.who;
}

/** A text that mentions each of `names`. They go last, unless an open code block there would hide them. */
export function withMentions(text: string, names: string[]): string {
  const lacking = (body: string) => {
    const found = namesMentionedIn(body);
    const handles = names.map((name) => name.trim().replace(/^@/, '').replace(/\s+/g, '-'));
    return handles.filter((name) => !found.includes(name.toLowerCase())).map((name) => `@${name}`);
  };
  const missing = lacking(text);
  if (!missing.length) return text;
  const after = `${text}\n\n${missing.join(' ')}`;
  return lacking(after).length < missing.length ? after : `${missing.join(' ')}\n\n${text}`;
}

function simplified(markdown: string): string {
  let marks = 0;
  return markdown
    .replace(DEEP_NESTING, '$1')
    .replace(/[*~[]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, (mark) => (++marks > MOST_MARKS ? ' ' : mark));
}

/** `html.unread` counts the open HTML tags, such as `<code>`, whose content is not prose. */
function proseOf(tokens: Token[], html: { unread: number }): string {
  const inner = (children: Token[] = []) => proseOf(children, html);
  const texts = tokens.map((token) => {
    if (['code', 'codespan', 'link', 'image', 'def'].includes(token.type)) return ' ';
    if (token.type === 'html') return textOfHtml(token.raw, html);
    if (token.type === 'list') return inner(token.items);
    if (token.type === 'table')
      return [token.header, ...token.rows]
        .flat()
        .map((cell) => inner(cell.tokens))
        .join(' ');
    if ('tokens' in token && token.tokens) return ` ${inner(token.tokens)} `;
    return 'text' in token && !html.unread ? token.text : ' ';
  });
  return texts.join('');
}

function textOfHtml(raw: string, html: { unread: number }): string {
  const texts = raw.split(HTML).map((part, index) => {
    if (index % 2 === 0) return html.unread ? '' : part;
    const [tag, closes] = part.match(UNREAD_TAG) ?? [];
    if (tag) html.unread = Math.max(0, html.unread + (closes ? -1 : 1));
    return '';
  });
  return texts.join(' ');
}
