import { MENTION, whoIsMeant } from '@company-agents/shared/mentions';
import { createElement, Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useAgents } from '../api/org.ts';

const TASK_NUMBER = /(?<![\p{L}\p{N}&/#])#([1-9]\d{0,6})(?![\p{L}\p{N}])/u;
const REFERENCE = new RegExp(`${TASK_NUMBER.source}|${MENTION.source}`, 'gu');

/** Text in which `#2` leads to that task, and `@slug` to that agent. */
export function withReferences(text: string): ReactNode {
  const parts: ReactNode[] = [];
  let end = 0;
  for (const { 0: whole, 1: number, 3: more, index } of text.matchAll(REFERENCE)) {
    if (more) continue;
    const written = whole.replace(/[-_]+$/, '');
    parts.push(
      text.slice(end, index),
      number ? (
        <Link className="link" href={`/tasks/${number}`}>
          {written}
        </Link>
      ) : (
        <Mention written={written} />
      ),
    );
    end = index + written.length;
  }
  return end ? createElement(Fragment, null, ...parts, text.slice(end)) : text;
}

function Mention({ written }: { written: string }) {
  const agent = whoIsMeant(written.slice(1).toLowerCase(), useAgents().data ?? []);
  if (!agent) return written;
  return (
    <Link className="link" href={`/agents/${agent.id}`} title={agent.name}>
      {written}
    </Link>
  );
}
