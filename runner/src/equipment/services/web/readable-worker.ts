// Runs in a worker thread: a hostile page can take minutes to parse, and leases must be renewed meanwhile.
import { parentPort, workerData } from 'node:worker_threads';
import { Readability } from '@mozilla/readability';
import { parseHTML } from 'linkedom';
import type { Readable } from './readable.ts';

/** The little that is used of a DOM node. */
interface Node {
  nodeName: string;
  nodeValue: string | null;
  textContent: string | null;
  childNodes: Iterable<Node>;
  getAttribute(name: string): string | null;
}
interface Page {
  title: string;
  documentElement: Node;
  querySelectorAll(selector: string): Iterable<Node>;
}

const MOST_LINKS = 100;
const UNSEEN = /^(HEAD|SCRIPT|STYLE|NOSCRIPT|TEMPLATE|SVG|#COMMENT)$/;
const BLOCK = /^(P|DIV|SECTION|ARTICLE|HEADER|FOOTER|NAV|MAIN|BLOCKQUOTE|UL|OL|DL|TABLE|FIGURE)$/;

const { html, url } = workerData as { html: string; url: string };
// Unlike a browser, linkedom does not supply the tags that a page may leave out.
const whole =
  /<body[\s>]/i.test(html) && /<html[\s>]/i.test(html) ? html : `<html><body>${html}</body></html>`;
const parsePage = () => (parseHTML(whole) as unknown as { document: Page }).document;

const page = parsePage();
const links = linksOf(page);
// Readability mutates its document, so a page with no article is parsed again.
const article = new Readability<Node>(page as never, {
  serializer: (node) => node as unknown as Node,
}).parse();
const text = textOf(article?.content ?? parsePage().documentElement);
parentPort?.postMessage({
  title: article?.title ?? '',
  text: text.replace(/\n\s*\n/g, '\n\n').trim(),
  links,
} satisfies Readable);

function linksOf(document: Page): Readable['links'] {
  const found = new Map<string, string>();
  for (const anchor of document.querySelectorAll('a[href]')) {
    const target = URL.parse(anchor.getAttribute('href') ?? '', url);
    if (!target || !/^https?:$/.test(target.protocol) || target.href.length > 2000) continue;
    target.hash = '';
    if (target.href !== url && !found.has(target.href))
      found.set(target.href, (anchor.textContent ?? '').replace(/\s+/g, ' ').trim().slice(0, 100));
    if (found.size === MOST_LINKS) break;
  }
  return [...found].map(([href, label]) => ({ url: href, text: label }));
}

function textOf(node: Node): string {
  const name = node.nodeName.toUpperCase();
  if (name === '#TEXT') return (node.nodeValue ?? '').replace(/\s+/g, ' ');
  if (UNSEEN.test(name)) return '';
  if (name === 'PRE') return `\n\n\`\`\`\n${node.textContent}\n\`\`\`\n\n`;
  const inside = [...node.childNodes].map(textOf).join('');
  if (/^H[1-6]$/.test(name)) return `\n\n${'#'.repeat(Number(name[1]))} ${inside.trim()}\n\n`;
  if (name === 'LI') return `\n- ${inside.trim()}`;
  if (/^(BR|TR|DT|DD)$/.test(name)) return `\n${inside.trim()}`;
  if (name === 'TD' || name === 'TH') return `${inside.trim()} | `;
  return BLOCK.test(name) ? `\n\n${inside.trim()}\n\n` : inside;
}
