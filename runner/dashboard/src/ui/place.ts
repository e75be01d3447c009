// Where the person is on a page: the row that has the focus, and how far they have scrolled.

const ROWS = ':is([data-row], a.row, td.fill a)';
/** A page that Back leads to may have to be read again before it is as long as it was. */
const RESTORE_MS = 1500;

interface Place {
  top: number;
  row?: { key: string | null; index: number };
}

const places = new Map<string, Place>();
let focused: Element | undefined;
let restoring = false;

const rows = () =>
  [...document.querySelectorAll<HTMLElement>(`main ${ROWS}`)].filter((row) => row.offsetParent);
const keyOf = (row: Element) => row.getAttribute('data-row') ?? row.getAttribute('href');
const scroller = () => document.querySelector('.page-scroll');

/** The row that the focus is in. */
export function currentRow(): HTMLElement | null {
  const active = document.activeElement;
  return active?.closest<HTMLElement>(ROWS) ?? active?.closest('.task-row')?.querySelector(ROWS) ?? null;
}

export function moveToRow(step: 1 | -1): void {
  const all = rows();
  const at = all.indexOf(currentRow() as HTMLElement);
  (all[at < 0 ? 0 : at + step] ?? all[at])?.focus();
}

function rowAt({ row }: Place, orNeighbour: boolean): HTMLElement | undefined {
  const all = row ? rows() : [];
  const same = all.find((each) => keyOf(each) === row?.key);
  return same ?? (orNeighbour ? (all[row?.index ?? 0] ?? all.at(-1)) : undefined);
}

/** When what had the focus has gone, gives it to the same row, or to the one that took its place. */
export function keepFocus(): void {
  if (document.activeElement !== document.body || focused?.isConnected !== false || restoring) return;
  const row = rowAt(places.get(location.href) ?? { top: 0 }, true);
  (row ?? document.getElementById('main'))?.focus({ preventScroll: true });
}

function restore(place: Place, until: number): void {
  const [frame, row] = [scroller(), rowAt(place, false)];
  frame?.scrollTo(0, place.top);
  row?.focus();
  const there = (row || !place.row) && Math.abs((frame?.scrollTop ?? 0) - place.top) < 1;
  restoring = !there && performance.now() < until;
  if (restoring) requestAnimationFrame(() => restoring && restore(place, until));
}

/** Follows the person's place in `main` until `signal` aborts, and puts them back there after Back or Forward. */
export function followPlace(main: HTMLElement, signal: AbortSignal): void {
  const note = (change: Partial<Place>) =>
    restoring || places.set(location.href, { top: 0, ...places.get(location.href), ...change });
  function onFocus({ target }: Event): void {
    focused = target as Element;
    const row = currentRow();
    note({ row: row ? { key: keyOf(row), index: rows().indexOf(row) } : undefined });
  }
  function onReturn(): void {
    const place = places.get(location.href);
    restoring = Boolean(place);
    if (place) requestAnimationFrame(() => restore(place, performance.now() + RESTORE_MS));
  }
  main.addEventListener('focusin', onFocus, { signal });
  main.addEventListener('scroll', () => note({ top: scroller()?.scrollTop ?? 0 }), { signal, capture: true });
  addEventListener('popstate', onReturn, { signal });
  // The router announces each new visit, which starts at the top.
  addEventListener('pushState', () => places.delete(location.href), { signal });
  for (const act of ['keydown', 'pointerdown', 'wheel'])
    addEventListener(
      act,
      () => {
        restoring = false;
      },
      { signal, passive: true },
    );
  const observer = new MutationObserver(keepFocus);
  observer.observe(document.body, { childList: true, subtree: true });
  signal.addEventListener('abort', () => observer.disconnect());
}
