import { plain } from '@company-agents/shared/transcript';
import { Lexer, type MarkedToken, type Token } from 'marked';
import { createElement, Fragment, memo, type ReactNode } from 'react';
import { withReferences } from './references.tsx';

/** Longer text is shown as it is: some inputs take a markdown lexer quadratic time. */
const MOST_CHARS = 30_000;
const MOST_DEPTH = 24;

/** Markdown as React elements. HTML in it stays text, and an image is a link that nothing loads. */
export const Markdown = memo(function Markdown({ text }: { text: string }) {
  const tokens = lex(text);
  return <div className="prose">{tokens ? render(tokens, 0) : <p>{text}</p>}</div>;
});

/** An agent's output: markdown if it is text, and otherwise its fields. */
export function Output({ value }: { value: unknown }) {
  if (typeof value === 'string') return <Markdown text={value} />;
  const [only, ...others] = value && typeof value === 'object' ? Object.entries(value) : [];
  if (only?.[0] === 'summary' && typeof only[1] === 'string' && !others.length)
    return <Markdown text={only[1]} />;
  return <pre className="code-block">{plain(value)}</pre>;
}

function lex(text: string): Token[] | undefined {
  try {
    return text.length > MOST_CHARS ? undefined : Lexer.lex(text, { gfm: true });
  } catch {
    // Nesting deep enough to exhaust the stack.
    return undefined;
  }
}

const all = (tag: string | typeof Fragment, children: ReactNode[], props: object | null = null) =>
  createElement(tag, props, ...children);

const render = (tokens: Token[], depth: number, inLink = false): ReactNode =>
  all(
    Fragment,
    tokens.map((token) =>
      depth > MOST_DEPTH ? token.raw : element(token as MarkedToken, depth + 1, inLink),
    ),
  );

function element(token: MarkedToken, depth: number, inLink: boolean): ReactNode {
  const inner = (of: { tokens?: Token[] }) => render(of.tokens ?? [], depth, inLink || token.type === 'link');
  switch (token.type) {
    case 'space':
    case 'def':
      return null;
    case 'text':
      if (token.tokens) return inner(token);
      return inLink ? token.text : withReferences(token.text);
    case 'escape':
      return token.text;
    case 'paragraph':
      return <p>{inner(token)}</p>;
    case 'heading':
      return <p className="prose-heading">{inner(token)}</p>;
    case 'strong':
    case 'em':
    case 'del':
    case 'blockquote':
      return createElement(token.type, null, inner(token));
    case 'br':
    case 'hr':
      return createElement(token.type);
    case 'codespan':
      return <code>{token.text}</code>;
    case 'code':
      return <pre className="code-block">{token.text}</pre>;
    case 'checkbox':
      return token.checked ? '☑ ' : '☐ ';
    case 'list': {
      const items = token.items.map((item) => all('li', [inner(item)]));
      return token.ordered ? all('ol', items, { start: token.start }) : all('ul', items);
    }
    case 'table': {
      const row = (tag: string, cells: { tokens: Token[] }[]) =>
        all(
          'tr',
          cells.map((cell) => all(tag, [inner(cell)])),
        );
      return all('table', [
        all('thead', [row('th', token.header)]),
        all(
          'tbody',
          token.rows.map((cells) => row('td', cells)),
        ),
      ]);
    }
    case 'link':
      return link(token.href, token.text ? inner(token) : token.href);
    case 'image':
      return link(token.href, `Image: ${token.text || token.href}`);
    case 'html':
      return token.block ? <p>{token.raw}</p> : token.raw;
    default:
      return token.raw;
  }
}

/** A link to another site. Any other kind of address is only its text. */
export function link(href: string, children: ReactNode): ReactNode {
  if (!/^(https?:\/\/|mailto:)/i.test(href)) return children;
  return (
    <a className="link" href={href} title={href} target="_blank" rel="noreferrer noopener">
      {children}
    </a>
  );
}
