export const DEFAULT_TIMEOUT_SEC = 3600;

export const DEFAULT_GRACE_SEC = 5;

export const DEFAULT_TIMEOUT_MS = 15_000;
