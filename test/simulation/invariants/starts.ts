/** Hooks that call `check(run, grant)` at each grant, and `check(run)` when a lapsed run is resumed. */
export function atEachStart({ tables }, check) {
  let lapsedIds = [];
  return {
    onStart: check,
    onHello({ runs }) {
      lapsedIds = runs.map(({ id }) => id).filter((id) => tables.find('runs', id)?.status !== 'running');
    },
    onWelcome(keptRunIds) {
      for (const id of keptRunIds) if (lapsedIds.includes(id)) check(tables.find('runs', id));
    },
  };
}
