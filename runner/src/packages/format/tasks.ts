import type { Described } from './discover.ts';
import { dictOf, listOf, textOf } from './yaml.ts';

const FINISHED = ['done', 'failed', 'cancelled'] as const;

/** Work that was under way elsewhere is not under way here. */
export const stateOf = (status: unknown): 'open' | (typeof FINISHED)[number] =>
  FINISHED.find((each) => each === status) ?? 'open';

export const readState = ({ paperclip }: Described) => stateOf(paperclip.status);

export const readComments = ({ paperclip }: Described): string[] =>
  listOf(paperclip.comments)
    .map((comment) => textOf(dictOf(comment).body))
    .filter(Boolean);
