import type { Reason } from '@company-agents/shared/contract/common';

interface Traits {
  /** Whether the wait ends without anyone's help. */
  ends: 'by itself' | 'by a person';
  /** What else must wait for the same reason. Dispatch skips all of it at once. */
  applies: 'task' | 'lane' | 'agent';
  /** The money for it is spent. */
  outOfMoney?: true;
  /** It blocks a task because someone said so, and stands until the task is queued again. All others are derived. */
  declared?: true;
}

const ITSELF = { ends: 'by itself', applies: 'lane' } as const;
const OWN = { ...ITSELF, applies: 'task' } as const;
const PERSON = { ends: 'by a person', applies: 'lane' } as const;
const DECLARED = { ...PERSON, declared: true } as const;
const SPENT = { ...PERSON, outOfMoney: true } as const;

const REASONS = {
  queued: ITSELF,
  backoff: OWN,
  stopping: OWN,

  waiting_blockers: ITSELF,
  waiting_subtasks: ITSELF,
  waiting_person: PERSON,
  blocker_unfinished: PERSON,
  blocked: DECLARED,
  imported: DECLARED,

  waiting_review: ITSELF,
  merge_queue: ITSELF,
  review_failed: PERSON,
  rework_limit: DECLARED,
  repository_unreachable: DECLARED,
  repository_not_served: DECLARED,
  untrusted_work: DECLARED,
  forge_token: DECLARED,
  forge_unreachable: DECLARED,
  brief_too_new: DECLARED,
  pull_request_closed: DECLARED,

  unassigned: PERSON,
  agent_busy: { ...ITSELF, applies: 'agent' },
  agent_paused: { ...PERSON, applies: 'agent' },
  agent_error: { ...PERSON, applies: 'agent' },
  agent_terminated: { ...PERSON, applies: 'agent' },

  no_runner: { ...ITSELF, applies: 'agent' },
  no_slot: ITSELF,
  rate_limited: ITSELF,
  machine_offline: ITSELF,
  pinned_offline: ITSELF,
  pinned_unknown: PERSON,
  pinned_elsewhere: PERSON,
  no_capacity: PERSON,
  workspace_offline: ITSELF,
  workspace_away: PERSON,
  workspace_unfit: PERSON,
  machine_too_old: PERSON,
  no_adapter: PERSON,
  no_labels: PERSON,
  no_service: PERSON,
  not_accepted: PERSON,
  untrusted_command: PERSON,

  reserved_company: OWN,
  reserved_team: OWN,
  reserved_agent: OWN,
  reserved_workflow: OWN,
  reserved_task: OWN,
  budget_company: SPENT,
  budget_team: SPENT,
  budget_agent: SPENT,
  budget_workflow: SPENT,
  budget_task: SPENT,
  budget_loop: DECLARED,
} satisfies Record<string, Traits>;

export type WaitCode = keyof typeof REASONS;

/** Every reason for which an unfinished task is not running. */
export const WAIT_REASONS: Record<WaitCode, Traits> = REASONS;

export interface WaitReason {
  code: WaitCode;
  message: string;
}

/** Looks up a stored reason. That of a finished task may say how it ended, and then has no entry. */
export function traitsOf(reason: Reason | null): Traits | undefined {
  return reason && Object.hasOwn(REASONS, reason.code) ? REASONS[reason.code as WaitCode] : undefined;
}
