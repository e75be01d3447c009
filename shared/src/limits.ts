const KIB = 1024;
const MIB = 1024 * KIB;

/** With `WORKFLOW_LIMITS` and `PACKAGE_LIMITS`, the limits that `docs/reference/limits.md` lists for users. */
export const LIMITS = {
  nameChars: 120,
  titleChars: 500,
  textChars: 100_000,
  /** Three fields this large, once in base64, still fit in a Durable Object's 2 MB row. */
  sealedFieldBytes: 384 * KIB,
  requestBytes: 4 * MIB,
  jsonDepth: 64,
  /** A value of two bytes takes fifty once parsed, and far more if it is wrong and has to be reported. */
  jsonValues: 250_000,
  /** Keys, values, marks and line breaks in one YAML file. A line has about four. */
  yamlTokens: 150_000,
  /** One frame to a runner. A grant carries a task's comments and its subtasks' results. */
  planeFrameBytes: 100 * MIB,
  pageSize: 500,
  configBytes: MIB,
  /** One line of an agent's stdout. Claude Code prints whole images on one line. */
  agentLineBytes: 16 * MIB,
  /** Answers that an agent has not read from its stdin. */
  agentStdinBytes: 8 * MIB,
  /** Events and tool calls in one run. */
  runEvents: 100_000,
  /** All of them together. While the link is down they wait in memory. */
  runEventBytes: 32 * MIB,
  toolCallsAtOnce: 256,
  /** One model request through the meter, and one answer or event that it reads for usage. */
  modelBodyBytes: 32 * MIB,
  /** A run's model calls that are under way or waiting, and the requests that they hold in memory. */
  modelCallsAtOnce: 256,
  modelWaitingBytes: 128 * MIB,
  runLogBytes: 64 * MIB,
  logLineChars: 64 * KIB,
  eventsPerFrame: 200,
  /** How long a run's routine events may wait in the outbox, and the share of its envelope that they may come to. */
  heldEventMs: 30_000,
  heldEnvelopeShare: 0.1,
  /** The pieces of work that one transaction removes. */
  archivePieces: 200,
  callsPerFrame: 16,
  /** Approvals and questions from one agent that nobody has answered. */
  pendingRequests: 50,
  /** Of one task; and of one piece of work, counting every subtask and every task that a mention started. */
  subtasks: 20,
  taskTree: 500,
  delegationDepth: 5,
  blockers: 100,
  /** Agents woken by one comment; and by each other over one piece of work, before a person is asked. */
  mentions: 10,
  agentWakes: 12,
  /** Comments of a pull request that go to its task at once. A brief holds the newest 50. */
  forgeComments: 40,
  /** One note, the notes in one scope, and what a run's MEMORY.md holds of them. */
  memoryChars: 20_000,
  memoryNotes: 1000,
  memorySnapshotChars: 100_000,
  heldActions: 100,
  /** One file, the files of one request, and those of one task. */
  attachmentBytes: 25 * MIB,
  attachmentsAtOnce: 20,
  taskAttachments: 100,
  taskAttachmentBytes: 128 * MIB,
  /** Sealed, they take 16/9 of this. A backup copies that, and a restore loads it, in a single command. */
  companyAttachmentBytes: 256 * MIB,
  companyAttachments: 10_000,
  /** One person's or agent's uploads that are not attached yet, and how long each is kept. */
  pendingUploads: 60,
  uploadHours: 6,
  /** Outgoing webhooks, and the deliveries kept for each. */
  notifications: 20,
  notificationDeliveries: 5000,
  /** One cost event. Anything above is a unit mistake, not a bill. */
  costUsd: 10_000,
  costTokens: 1_000_000_000,
  /** Keeps micro-dollars exact in a double. */
  budgetUsd: 1_000_000_000,
  agentSkills: 500,
  /** Devices, recovery kits and open invites of one company. */
  keyHolders: 500,
  secrets: 200,
  secretBytes: 64 * KIB,
  integrationTools: 500,
  /** Files looked at to expand one pattern in `sandbox.hidden` or `sandbox.writable`. */
  sandboxPatternFiles: 50_000,
  backgroundProcesses: 16,
  webPageBytes: 5 * MIB,
  imageBytes: 25 * MIB,
  redirects: 5,
  skillCacheBytes: 16 * MIB,
  ruleBytes: 128 * 1024,
  scopedRuleBytes: 32 * 1024,
  /** A log that outlives runs is rotated at this size. */
  serviceLogBytes: 8 * MIB,
  /** The folders and logs of runs' services, and fetched git sources. */
  serviceFolderDays: 7,
  serviceFolderBytes: 1024 * MIB,
  packageCacheDays: 30,
  packageCacheBytes: 20 * 1024 ** 3,
  gitCacheDays: 30,
  gitCacheBytes: 1024 * MIB,
} as const;
