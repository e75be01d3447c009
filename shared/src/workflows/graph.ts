type Graph = readonly { needs: readonly number[] }[];

/** Every step that `index` waits for, however indirectly. In a cycle, that includes itself. */
export function ancestorsOf(steps: Graph, index: number): Set<number> {
  const found = new Set(steps[index]?.needs);
  for (const each of found) for (const need of steps[each]?.needs ?? []) found.add(need);
  return found;
}

/** The steps along a cycle that starts and ends at `start`, if there is one. */
export function cycleThrough(steps: Graph, start: number): number[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [index, path] of paths) {
    for (const need of steps[index]?.needs ?? []) {
      if (need === start) return [...path, start];
      if (!paths.has(need)) paths.set(need, [...path, need]);
    }
  }
  return undefined;
}

/** Whether two steps can be under way at once. */
export function canOverlap(steps: Graph, a: number, b: number): boolean {
  return a !== b && !ancestorsOf(steps, a).has(b) && !ancestorsOf(steps, b).has(a);
}
