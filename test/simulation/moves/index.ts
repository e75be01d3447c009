import { archivingMoves } from './archiving.ts';
import { attachmentMoves } from './attachments.ts';
import { person } from './choices.ts';
import { forgeMoves } from './forge.ts';
import { machineMoves } from './machines.ts';
import { orgMoves } from './org.ts';
import { recordMoves } from './records.ts';
import { taskMoves } from './tasks.ts';
import { timeMoves } from './time.ts';
import { workMoves } from './work.ts';
import { workflowMoves } from './workflows.ts';

/**
 * Everything that can happen. To add a move, add a row to one of these tables:
 *
 * - `{ route, weight, by, input }` calls a route. `by(world)` picks the caller, a person if it is left out,
 *   and `input(world, caller)` gives the path's parameters and the body's clear fields.
 * - `{ name, weight, play }` does anything else, in `play(world)`.
 *
 * A move makes all its choices with `world.random`, and before it changes anything.
 */
export const MOVES = [
  ...taskMoves,
  ...workMoves,
  ...attachmentMoves,
  ...forgeMoves,
  ...orgMoves,
  ...workflowMoves,
  ...recordMoves,
  ...machineMoves,
  ...timeMoves,
  ...archivingMoves,
];

/**
 * A history dwells on one theme, and draws other moves less often. A deep fault takes several moves of one
 * sort in a row, which an even mix seldom gives. Each is matched against a move's route or name.
 */
export const THEMES = [
  /./,
  /delegates|ends as (completed|failed)|tasks\.(cancel|retry)/,
  /delegates|ends as (completed|budget)|spends|tasks\.retry|comments/,
  /spends|ends as|budgets|costs|approvals|agents\.(update|create)|turns/,
  /sleeps|comes back|loses|tasks\.(update|cancel|retry)|comments|seconds/,
  /machine|ends as (waiting|budget)|tasks\.update|agents\.update|backup/,
  /workflow|routines\.run|delegates|ends as|approvals\.decide|seconds/,
  /comments|approvals|ends as|tasks\.update/,
  /attachment|uploads|delegates|machine|ends as completed/,
  /repository|approvals\.decide|tasks\.retry/,
  /repository|delegates|comments|tasks\.(update|cancel)|spends/,
  /repository (is asked|goes|fills|is changed|is declined)|sleeps|comes back|joins|seconds/,
  /forge|pull request|issue|comments|tasks\.(cancel|retry)/,
];

export const nameOf = ({ name, route }) => name ?? route;

/** Plays a move, and answers with whether the company accepted it. */
export function playMove(world, { route, by = person, input, play }) {
  if (play) {
    play(world);
    return true;
  }
  const caller = by(world);
  return !world.call(caller, route, input(world, caller)).refusal;
}
