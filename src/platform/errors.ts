export const STATUS_OF_CODE = {
  validation_error: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  conflict: 409,
  payload_too_large: 413,
  unsupported_media_type: 415,
  internal_error: 500,
  service_unavailable: 503,
  not_ready: 503,
} as const;

export type ErrorCode = keyof typeof STATUS_OF_CODE;

/** A failure whose message is written for the caller. Any other error is masked. */
export class CoreError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A reason not to start, printed as one line for the operator. */
export class StartupError extends Error {}

export function invalid(message: string): CoreError {
  return new CoreError('validation_error', message);
}

export function conflict(message: string): CoreError {
  return new CoreError('conflict', message);
}

export function erased(): CoreError {
  return conflict('the company has been erased, and can no longer be changed');
}

export function notFound(noun: string, detail?: string): CoreError {
  return new CoreError('not_found', detail ? `${noun} not found: ${detail}` : `${noun} not found`);
}

export function unavailable(message: string, cause?: unknown): CoreError {
  return new CoreError('service_unavailable', message, { cause });
}

export function found<T>(value: T | null | undefined, noun: string, detail?: string): T {
  if (value === null || value === undefined) throw notFound(noun, detail);
  return value;
}

/** The innermost explanation of an error, on one line. */
export function rootCause(error: unknown): string {
  if (error instanceof AggregateError) return rootCause(error.errors[0]);
  if (!(error instanceof Error)) return String(error);
  return error.cause ? rootCause(error.cause) : error.message.replace(/\s+/g, ' ');
}

/** The `code` of a system or PostgreSQL error. */
export function systemCode(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}
