const KIB = 1024;

/** `docs/reference/limits.md` lists these for users. */
export const WORKFLOW_LIMITS = {
  sourceBytes: 256 * KIB,
  steps: 100,
  triggers: 20,
  inputs: 50,
  files: 50,
  /** All of a workflow's files together, and again all of a run's. In base64 they fit one sealed field. */
  filesBytes: 256 * KIB,
  conditionChars: 1000,
  /** Once sealed and in base64, a body still fits a Durable Object's 2 MB row. */
  deliveryBytes: 1024 * KIB,
  deliveriesPerMinute: 1200,
  /** Counted apart, so that a stranger's flood cannot shut out the real sender. */
  rejectionsPerMinute: 60,
  /** Of the deliveries that are refused for their size or their rate. */
  loggedRefusalsPerMinute: 10,
  /** How long the log goes back, and so how long a copy is known for one. */
  deliveryLogDays: 30,
  /** Deliveries that started nothing are dropped sooner, once this many have come after them. */
  unacceptedDeliveries: 5000,
  queuedRuns: 10_000,
  /** Runs of one workflow under way at once, unless it says otherwise. */
  activeRuns: 100,
  missedRuns: 25,
} as const;
