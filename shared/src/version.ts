import manifest from '../../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

export const USER_AGENT = `company-agents/${VERSION}`;

/** Rises only when an older runner and a newer control plane, or the reverse, could not work together. */
export const PROTOCOL_VERSION = 1;

/**
 * Rises when the control plane gains a route or a field that machines use. It states its revision in each
 * welcome and in a header of `/healthz`. Release 0.1.0 states none, and counts as 1.
 */
export const PLANE_REVISION = 2;
