import { readStep } from '@company-agents/shared/transcript';
import Anser from 'anser';
import { createElement, useState } from 'react';
import { plural } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Badge } from '../../ui/status.tsx';

const LINES_UNFOLDED = 12;
const SIGNS: Record<string, string> = { '+': 'good', '-': 'bad', '@': 'info' };
/** Titles and links, which Anser does not know, and whatever a carriage return wrote over. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's codes are made of them
const UNSHOWN = /\u001b\][^\u0007\u001b]*(\u0007|\u001b\\)|\u001b\([A-Z]|(?<=^|\n)[^\n]*\r(?=[^\r\n])/g;

/** A program's output, in its colours. Each of the sixteen is the theme's own, so that it can be read. */
export function Coloured({ text }: { text: string }) {
  const spans = Anser.ansiToJson(text.replace(UNSHOWN, ''), { use_classes: true, remove_empty: true }).map(
    ({ content, fg, decorations }) =>
      fg || decorations.length
        ? createElement(
            'span',
            {
              className: [fg?.replace('bright-', ''), ...decorations.map((each) => `ansi-${each}`)].join(' '),
            },
            content,
          )
        : content,
  );
  return createElement('pre', { className: 'output' }, ...spans);
}

/** Shows the end of a long output, which says how it went. */
function Folded({ text }: { text: string }) {
  const [whole, setWhole] = useState(false);
  const lines = text.trimEnd().split('\n');
  const hidden = whole ? 0 : Math.max(0, lines.length - LINES_UNFOLDED);
  if (!text.trim()) return null;
  return (
    <>
      {hidden > 0 && (
        <button type="button" className="unfold muted small" onClick={() => setWhole(true)}>
          Show {plural(hidden, 'earlier line')}
        </button>
      )}
      <Coloured text={lines.slice(hidden).join('\n')} />
    </>
  );
}

/** A command is shown with its output, and an edit as a diff. Other calls are one line until they are opened. */
export function ToolCall({ text }: { text: string }) {
  const { tool, failed, command, subject, edit, details, output } = readStep(text);
  const verdict = failed && <Badge tone="bad">Failed</Badge>;
  if (command) {
    return (
      <div className="tool">
        <div className="tool-head line">
          <pre className="command grow">{command}</pre>
          {verdict}
        </div>
        <Folded text={output} />
      </div>
    );
  }
  return (
    <details className="tool" open={Boolean(edit) || failed}>
      <summary className="tool-head line">
        <Icon name="right" tone="plain" size={12} />
        <code className="tool-name">{tool}</code>
        <code className="muted grow clip">{subject || details.replace(/\s+/g, ' ').slice(0, 200)}</code>
        {verdict}
      </summary>
      {edit &&
        createElement(
          'pre',
          { className: 'edit' },
          ...edit.map((line) =>
            createElement('span', { className: 'edit-line', 'data-tone': SIGNS[line[0] ?? ''] }, line || ' '),
          ),
        )}
      {details && <pre className="output">{details}</pre>}
      {(!edit || failed) && <Folded text={output} />}
    </details>
  );
}
