// The API's fixed choices that everyday commands offer. They stand apart from the schemas, which are slow to load.

export const TASK_STATUSES = ['todo', 'in_progress', 'blocked', 'done', 'failed', 'cancelled'] as const;

type Status = (typeof TASK_STATUSES)[number];

export const isFinished = (status: Status): boolean =>
  status === 'done' || status === 'failed' || status === 'cancelled';

export const OPEN_STATUSES = TASK_STATUSES.filter((status) => !isFinished(status));

/** The statuses that a filter such as `open` or `done,failed` stands for. */
export const statusesIn = (filter: string): Status[] =>
  filter.split(',').flatMap((word) => (word === 'open' ? OPEN_STATUSES : (word as Status)));

/** Most urgent first. */
export const PRIORITIES = ['critical', 'high', 'medium', 'low'] as const;

export const LANDINGS = ['branch', 'pr', 'merge'] as const;

export const RUN_STATUSES = [
  'running',
  'succeeded',
  'failed',
  'cancelled',
  'interrupted',
  'suspended',
] as const;

/** Why a run's model calls go through the meter, or why they do not. Only `api_key` is metered. */
export const METERING_REASONS = {
  api_key: 'It uses an API key, so each model call is held to the budget before it is sent.',
  login: "It uses the runtime's own login, which the meter does not carry.",
  cloud: 'It uses Bedrock, Vertex or another cloud that the meter cannot sign in to.',
  provider: 'The meter does not know the address, the format or the key of its model provider.',
  no_key: 'No API key was found, so the runtime signs in by itself.',
  off: 'The meter is off in config.json.',
  adapter: 'Its adapter does not use the meter.',
} as const;

export const APPROVAL_STATUSES = ['pending', 'approved', 'rejected', 'cancelled'] as const;

/** The scopes whose caps a grant reserves in, outermost first. Task and loop budgets sit inside them. */
export const CAP_SCOPES = ['company', 'team', 'agent', 'workflow'] as const;

/** Days and months turn in the company's time zone; `total` never does. */
export const WINDOWS = ['day', 'month', 'total'] as const;

export const DIMENSIONS = ['agent', 'team', 'task', 'project', 'client', 'workflow', 'model', 'day'] as const;

export const SERVICE_NAMES = ['processes', 'preview', 'crawler', 'images'] as const;

/** What an agent may be allowed to do unasked. */
export const PERMISSION_NAMES = [
  'canHireDirect',
  'canSetSubordinateBudgets',
  'canAccessCompanySecrets',
] as const;
