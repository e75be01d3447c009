import manifest from '../../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

export const USER_AGENT = `company-agents/${VERSION}`;

/** Rises only when an older runner and a newer control plane, or the reverse, could not work together. */
export const PROTOCOL_VERSION = 1;
