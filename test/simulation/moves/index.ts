import { person } from './choices.ts';
import { machineMoves } from './machines.ts';
import { orgMoves } from './org.ts';
import { recordMoves } from './records.ts';
import { taskMoves } from './tasks.ts';
import { timeMoves } from './time.ts';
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
  ...orgMoves,
  ...workflowMoves,
  ...recordMoves,
  ...machineMoves,
  ...timeMoves,
];

/** Plays a move, and answers with whether the company accepted it. */
export function playMove(world, { route, by = person, input, play }) {
  if (play) {
    play(world);
    return true;
  }
  const caller = by(world);
  return !world.call(caller, route, input(world, caller)).refusal;
}
