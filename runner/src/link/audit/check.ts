import type { Call } from '@company-agents/shared/api/routes';
import { GENESIS, hashEntry } from '@company-agents/shared/audit/chain';
import type {
  AuditEntry,
  AuditHead,
  AuditProblem,
  AuditSignature,
  AuditVerdict,
} from '@company-agents/shared/contract/audit';
import { auditHead } from '@company-agents/shared/contract/audit';
import { LIMITS } from '@company-agents/shared/limits';
import { ifTooOld } from '../plane-age.ts';
import { isGenuine } from './signing.ts';

const MOST_PROBLEMS = 20;

export interface Evidence {
  companyId: string;
  /** Collected before the entries are read, so that neither can be newer than the entries. */
  remembered: AuditHead[];
  signatures: AuditSignature[];
  /** A head that was checked before. The entries then start with that one, and not with the first. */
  from?: AuditHead;
  /** The last entry that was archived. Without `from`, the entries start with the one after it. */
  archived?: AuditHead;
}

export interface Findings extends AuditVerdict {
  /** The machines whose signatures are forged, or are for another history. */
  misfits: string[];
}

/** The last entry that a holder of the company's key archived. One that does not open counts as none. */
export async function readArchivedHead(call: Call): Promise<AuditHead | undefined> {
  const start = await call('archives.auditStart', {}).catch(ifTooOld(undefined));
  return auditHead.safeParse(start?.archived?.head).data;
}

/** The log from `after` on, oldest first, up to where it ends while it is being read. */
export async function* readEntries(call: Call, after = 0): AsyncGenerator<AuditEntry> {
  for (let cursor: number | undefined = after; cursor !== undefined; ) {
    const query = { order: 'asc', after: cursor, limit: LIMITS.pageSize } as const;
    const page: AuditEntry[] = await call('audit.list', { query });
    yield* page;
    const last = page.at(LIMITS.pageSize - 1)?.seq;
    cursor = last !== undefined && last > cursor ? last : undefined;
  }
}

/** Checks that entries form one chain, and that it passes through every head that was seen or signed. */
export async function checkHistory(
  entries: AsyncIterable<AuditEntry>,
  evidence: Evidence,
): Promise<Findings> {
  const { companyId, remembered, signatures, from, archived } = evidence;
  const problems: AuditProblem[] = [];
  const report = (kind: AuditProblem['kind'], seq: number, message: string) => {
    // Once two histories diverge, every later head differs too.
    const repeats =
      (kind === 'rewritten' || kind === 'truncated') && problems.some((each) => each.kind === kind);
    if (!repeats && problems.length < MOST_PROBLEMS) problems.push({ kind, seq, message });
  };

  const genuine = signatures.filter((signature) => isGenuine(companyId, signature));
  const forged = signatures.filter((signature) => !genuine.includes(signature));
  for (const { seq, deviceId } of forged)
    report('bad_signature', seq, `The signature of machine ${deviceId} is not genuine.`);
  const claims: (AuditHead & { deviceId?: string })[] = [...remembered, ...genuine].filter(
    ({ seq }) => seq >= (from?.seq ?? archived?.seq ?? 0),
  );
  const claimsBySeq = Map.groupBy(claims, ({ seq }) => seq);
  const unmet = new Set(claims);
  const source = ({ deviceId }: { deviceId?: string }) =>
    deviceId ? `machine ${deviceId} signed` : 'this machine saw';

  const meetClaims = ({ seq, hash }: AuditHead) => {
    for (const claim of claimsBySeq.get(seq) ?? []) {
      if (claim.hash === hash) unmet.delete(claim);
      else report('rewritten', seq, `The history up to entry ${seq} is not the one that ${source(claim)}.`);
    }
  };

  let previous = (!from && archived) || { seq: (from?.seq ?? 1) - 1, hash: GENESIS };
  if (!from && archived) meetClaims(archived);
  let count = 0;
  for await (const entry of entries) {
    const { seq, hash } = entry;
    if (seq !== previous.seq + 1) report('removed', previous.seq + 1, describeGap(previous.seq + 1, seq - 1));
    else if (seq !== from?.seq && hash !== hashEntry(previous.hash, entry))
      report('edited', seq, `Entry ${seq} does not match its hash: it was changed.`);
    meetClaims(entry);
    previous = { seq, hash };
    count++;
  }

  const [furthest] = claims.toSorted((a, b) => b.seq - a.seq);
  if (furthest && furthest.seq > previous.seq) {
    const end = count ? `ends at entry ${previous.seq}` : 'was cut short';
    report('truncated', previous.seq + 1, `The log ${end}, but ${source(furthest)} entry ${furthest.seq}.`);
  } else if (!count)
    report('truncated', 1, "The log is empty, though every company's starts with its founding.");

  const newest = (heads: AuditHead[]) => heads.reduce((most, { seq }) => Math.max(most, seq), 0);
  return {
    ok: !problems.length,
    entries: count,
    head: count ? previous : null,
    signedThrough: newest(genuine.filter((signature) => !unmet.has(signature))),
    rememberedThrough: newest(remembered),
    archivedThrough: archived?.seq ?? 0,
    problems,
    misfits: [...forged, ...genuine.filter((signature) => unmet.has(signature))].map(
      ({ deviceId }) => deviceId,
    ),
  };
}

function describeGap(first: number, last: number): string {
  if (last < first) return `The entries after ${first - 1} are out of order.`;
  return first === last ? `Entry ${first} is missing.` : `Entries ${first} to ${last} are missing.`;
}
