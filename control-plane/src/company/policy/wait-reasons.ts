import type { Reason } from '@company-agents/shared/contract/common';

interface Traits {
  /** Whether the wait ends without anyone's help. */
  ends: 'by itself' | 'by a person';
  /** Dispatch skips the rest of an agent's queue on a reason that applies to the `agent`. */
  applies: 'task' | 'started task' | 'agent';
  /** The money for it is spent. */
  outOfMoney?: true;
}

const ITSELF = { ends: 'by itself', applies: 'task' } as const;
const PERSON = { ends: 'by a person', applies: 'task' } as const;
const SPENT = { ...PERSON, outOfMoney: true } as const;

const REASONS = {
  queued: ITSELF,
  backoff: ITSELF,
  stopping: { ...ITSELF, applies: 'started task' },

  waiting_blockers: ITSELF,
  waiting_subtasks: ITSELF,
  waiting_person: PERSON,
  blocker_unfinished: PERSON,
  blocked: PERSON,
  imported: PERSON,

  unassigned: PERSON,
  agent_busy: { ...ITSELF, applies: 'agent' },
  agent_paused: { ...PERSON, applies: 'agent' },
  agent_error: { ...PERSON, applies: 'agent' },
  agent_terminated: { ...PERSON, applies: 'agent' },

  no_runner: { ...ITSELF, applies: 'agent' },
  no_slot: ITSELF,
  rate_limited: ITSELF,
  pinned_offline: ITSELF,
  workspace_offline: { ...ITSELF, applies: 'started task' },
  workspace_unfit: { ...PERSON, applies: 'started task' },
  no_adapter: PERSON,
  no_labels: PERSON,
  no_service: PERSON,
  not_accepted: PERSON,
  untrusted_command: PERSON,

  reserved_company: ITSELF,
  reserved_team: ITSELF,
  reserved_agent: ITSELF,
  reserved_workflow: ITSELF,
  budget_company: SPENT,
  budget_team: SPENT,
  budget_agent: SPENT,
  budget_workflow: SPENT,
  budget_task: SPENT,
  budget_loop: PERSON,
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
