import { createElement, Fragment } from 'react';

/** Characters that draw nothing, pass for a space, or reorder their neighbours. */
const HIDDEN = /((?![ \n\t])[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800])/u;
/** Past this many, they are named in plain text, which a page can hold any amount of. */
const MOST_MARKED = 500;

const nameOf = (character: string) =>
  `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;

/** Text with each hidden character replaced by its name. */
export function Revealed({ text }: { text: string }) {
  const parts = text.split(HIDDEN);
  if (parts.length > 2 * MOST_MARKED)
    return parts.map((part, index) => (index % 2 ? `[${nameOf(part)}]` : part)).join('');
  const marked = (character: string) => (
    <mark className="hidden-character" title="A hidden character">
      {nameOf(character)}
    </mark>
  );
  return createElement(Fragment, null, ...parts.map((part, index) => (index % 2 ? marked(part) : part)));
}

/** Text that a person decides on: every character and space as it was written, and none taken as markup. */
export const Exact = ({ text }: { text: string }) => (
  <p className="exact">
    <Revealed text={text} />
  </p>
);
