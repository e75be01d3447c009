import type { Described } from './discover.ts';
import { dictOf, listOf, textOf } from './yaml.ts';

const FINISHED = ['done', 'failed', 'cancelled'] as const;

/** A task that was in progress elsewhere is not imported as in progress. */
export const stateOf = (status: unknown): 'open' | (typeof FINISHED)[number] =>
  FINISHED.find((each) => each === textOf(status).toLowerCase()) ?? 'open';

export const readState = ({ paperclip }: Described) => stateOf(paperclip.status);

export const readComments = ({ paperclip }: Described): string[] =>
  listOf(paperclip.comments)
    .map((comment) => textOf(dictOf(comment).body))
    .filter(Boolean);
