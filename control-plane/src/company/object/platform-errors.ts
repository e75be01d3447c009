import { ApiError } from '@company-agents/shared/errors';
import { quotaSpent } from '@company-agents/shared/quotas';

// D1 and the quotas have no error codes, so these match the messages that Cloudflare documents or sends.
const OBJECT_QUOTA = /Exceeded allowed (?:volume of )?(.+?) in Durable Objects free tier/i;
const D1_QUOTA = /exceeded D1's free tier daily row (read|write) limit/i;
const OVERLOADED = /is overloaded|too much load|too many concurrent storage operations|exceeded timeout/i;
const TRANSIENT =
  /Network connection lost|storage caused object to be reset|reset because its code was updated|transient issue on remote node|Replica disconnected from primary/i;
/** For a moment during a deploy, a new Worker can reach an object that still runs the old code. */
const OLDER_OBJECT = /RPC receiver does not implement the method/;

type Flagged = Error & { retryable?: boolean; overloaded?: boolean };

/** Drizzle wraps the platform's error in one of its own, which quotes the query's values. */
function rootOf(error: unknown): Flagged {
  if (!(error instanceof Error)) return new Error(String(error));
  return error.cause instanceof Error ? rootOf(error.cause) : error;
}

export function spentQuota(error: unknown): string | undefined {
  const { message } = rootOf(error);
  const ofD1 = message.match(D1_QUOTA)?.[1];
  return ofD1 ? `D1 rows ${ofD1 === 'read' ? 'read' : 'written'}` : message.match(OBJECT_QUOTA)?.[1];
}

const isOverloaded = ({ overloaded, message }: Flagged) => overloaded || OVERLOADED.test(message);

/** Whether trying again at once may work. It would only add to an overload. */
export function isTransient(error: unknown): boolean {
  const root = rootOf(error);
  if (root instanceof ApiError || isOverloaded(root) || spentQuota(root)) return false;
  return root.retryable === true || TRANSIENT.test(root.message) || OLDER_OBJECT.test(root.message);
}

/** What to tell a caller of a failure that is the host's and no bug. */
export function platformRefusal(error: unknown): ApiError | undefined {
  const root = rootOf(error);
  const quota = spentQuota(root);
  if (quota) return quotaSpent(quota);
  if (root.message.includes('SQLITE_FULL')) {
    return new ApiError(
      'internal',
      "The control plane's disk or database is full. Make room, as with company-agents archive create, and try again.",
    );
  }
  if (isOverloaded(root))
    return new ApiError('unavailable', 'The control plane is overloaded. Try again in a minute.');
  if (isTransient(root))
    return new ApiError('unavailable', `The control plane is briefly unavailable: ${root.message}`);
  return undefined;
}
