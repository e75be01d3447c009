const RING = 'M8 2.25a5.75 5.75 0 1 0 0 11.5a5.75 5.75 0 0 0 0-11.5Z';

/** Strokes on a 16-pixel grid. */
const PATHS = {
  home: 'M2.5 7 8 2.5 13.5 7v6.5h-3.75v-4h-3.5v4H2.5Z',
  inbox: 'M2 9l1.75-6h8.5L14 9v4H2Zm0 0h3.5l1 1.5h3l1-1.5H14',
  tasks: 'M2.5 4.5 4 6l2.25-2.75M2.5 11 4 12.5l2.25-2.75M9 4.75h4.5M9 11.25h4.5',
  play: 'M4.5 2.75v10.5L13 8Z',
  org: 'M6 2h4v3.5H6ZM2 10.5h4V14H2Zm8 0h4V14h-4ZM8 5.5V8m-4 2.5V8h8v2.5',
  workflow: 'M2 2.5h4.5V7H2Zm7.5 6.5H14v4.5H9.5ZM4.25 7v2.25a2 2 0 0 0 2 2H9.5',
  costs: 'M2.5 2.5v11h11M6 11V8m3 3V4.5m3 6.5V6.5',
  memory: 'M4 2.5h8v11L8 10.5l-4 3Z',
  skills: 'M9 2 3.5 9H8l-1 5 5.5-7H8Z',
  shield: 'M8 2l5 1.75V8c0 3-2.25 5-5 6-2.75-1-5-3-5-6V3.75ZM6 8l1.5 1.5L10 6.5',
  machine: 'M2 3h12v8H2Zm3.5 10.5h5M8 11v2.5',
  people:
    'M6 3a2.25 2.25 0 1 0 0 4.5A2.25 2.25 0 0 0 6 3ZM2 13c0-4.5 8-4.5 8 0m.5-9.75a2.25 2.25 0 0 1 0 4M12 10c1.25.5 2 1.5 2 3',
  box: 'M8 2l5.5 3v6L8 14l-5.5-3V5Zm-5.5 3L8 8l5.5-3M8 8v6',
  settings:
    'M2.5 5h6m3 0h2m-11 6h2m3 0h6M10 3.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3Zm-4 6a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3Z',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Zm3.5 8 3 3',
  plus: 'M8 3.5v9M3.5 8h9',
  close: 'M4 4l8 8m0-8-8 8',
  menu: 'M2.5 4.5h11M2.5 8h11m-11 3.5h11',
  right: 'M6.25 4l4 4-4 4',
  down: 'M4 6.25l4 4 4-4',
  alert: 'M8 2.5 14 13H2Zm0 4V9m0 2v.01',
  info: `${RING}M8 7.5V11m0-5.75v.01`,
  question: `${RING}M6.4 6.5a1.6 1.6 0 1 1 2.4 1.4c-.5.3-.8.5-.8 1.1m0 2v.01`,
  clock: `${RING}M8 5v3l2 1.25`,
  lock: 'M3.5 7h9v6.5h-9Zm2 0V5a2.5 2.5 0 0 1 5 0v2',
  tool: 'M3 4.5 6.5 8 3 11.5m5.5.5H13',
  theme: `${RING}M8 2.25v11.5M8 5h4.75M8 8h5.75M8 11h4.75`,
  folder: 'M2 3.5h4.25L7.75 5.5H14v7H2Z',
  flag: 'M3.5 14V2.5m0 .5h9l-2 3 2 3h-9',
  comment: 'M2.5 3h11v8H7.5L4.5 13.5V11h-2Z',
  file: 'M3.5 2h5.5l3.5 3.5V14h-9ZM9 2v3.5h3.5',
  dot: 'M8 6.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3Z',
  todo: RING,
  progress: `${RING}M8 5a3 3 0 0 1 0 6Zm1 1v4`,
  review: `${RING}M8 5a3 3 0 1 1-3 3h3Zm1.25 1v4M6 9.25h3`,
  blocked: `${RING}M6.6 6v4m2.8-4v4`,
  done: `${RING}M5.5 8.25l1.75 1.75 3.25-3.75`,
  failed: `${RING}M6 6l4 4m0-4-4 4`,
  cancelled: `${RING}M5.5 8h5`,
};

export type IconName = keyof typeof PATHS;
export type Tone = 'plain' | 'info' | 'good' | 'warn' | 'bad';

export function Icon({ name, tone, size = 16 }: { name: IconName; tone?: Tone; size?: number }) {
  return (
    <svg className="icon" width={size} height={size} viewBox="0 0 16 16" data-tone={tone} aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
