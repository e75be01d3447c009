const STATUS_BY_CODE = {
  invalid_request: 400,
  unauthorized: 401,
  budget_exceeded: 402,
  permission_denied: 403,
  cost_owner_unauthorized: 403,
  not_found: 404,
  conflict: 409,
  stale_lease: 409,
  too_large: 413,
  version_mismatch: 426,
  rate_limited: 429,
  internal: 500,
  seal_broken: 502,
  unavailable: 503,
} as const;

export type ErrorCode = keyof typeof STATUS_BY_CODE;

export type ErrorBody = { error: { code: string; message: string } };

/** A refusal that a person or program is meant to read. Anything else thrown is a bug. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }

  /** Rebuilds the error that the other side answered with. */
  static from({ error }: ErrorBody): ApiError {
    return new ApiError(error.code as ErrorCode, error.message);
  }

  get status(): number {
    return STATUS_BY_CODE[this.code] ?? 500;
  }

  toJSON(): ErrorBody {
    return { error: { code: this.code, message: this.message } };
  }

  toResponse(): Response {
    return Response.json(this, { status: this.status });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The other side could not be reached, which says nothing against what was asked of it. */
export const isOutage = (error: unknown): boolean =>
  error instanceof ApiError && error.code === 'unavailable';
