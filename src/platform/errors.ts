import type { ConflictReason } from './conflict-reasons.ts';
import { LIMITS } from './limits.ts';
import { formatPath, groupBy } from './values/objects.ts';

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

/** One thing wrong with a field. The message begins with its path. */
export interface Mistake {
  path: string;
  message: string;
}

/** A failure whose message is written for the caller. Any other error is masked. */
export class CoreError extends Error {
  readonly code: ErrorCode;
  readonly details: Mistake[] | undefined;
  /** Every conflict has one, and no other error does. */
  readonly reason: ConflictReason | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    options?: ErrorOptions & { details?: Mistake[]; reason?: ConflictReason },
  ) {
    super(message, options);
    this.code = code;
    this.details = options?.details;
    this.reason = options?.reason;
  }
}

/** A reason not to start, printed as one line for the operator. */
export class StartupError extends Error {}

export function invalid(message: string): CoreError {
  return new CoreError('validation_error', message);
}

/** Lists what is wrong with an input, and has the message of the first. */
export function mistakes(all: Mistake[]): CoreError {
  return new CoreError('validation_error', all[0]?.message ?? '', { details: all.slice(0, LIMITS.mistakesListed) });
}

export function mistake(path: string, problem: string): Mistake {
  return { path, message: `${path} ${problem}`.trim() };
}

/** The first of zod's issues for each field, since the others often follow from it. */
export function mistakesIn(issues: { path: PropertyKey[]; message: string }[]): Mistake[] {
  const all = issues.map(({ path, message }) =>
    mistake(formatPath(path[0] === 'input' ? path.slice(1) : path), message),
  );
  return [...groupBy(all, ({ path }) => path).values()].flatMap((own) => own.slice(0, 1));
}

export function conflict(reason: ConflictReason, message: string): CoreError {
  return new CoreError('conflict', message, { reason });
}

export function checkRevision(noun: string, revision: number, expected: number | null | undefined): void {
  if (!expected || expected === revision) return;
  throw conflict(
    'stale_revision',
    `expectedRevision is ${expected}, but the ${noun} is at revision ${revision}; read it again`,
  );
}

export function erased(): CoreError {
  return conflict('company_erased', 'the company has been erased, and can no longer be changed');
}

export function notFound(noun: string, detail?: string): CoreError {
  return new CoreError('not_found', detail ? `${noun} not found: ${detail}` : `${noun} not found`);
}

export function isNotFound(error: unknown): boolean {
  return error instanceof CoreError && error.code === 'not_found';
}

export function isServerFailure({ code }: CoreError): boolean {
  return STATUS_OF_CODE[code] >= 500;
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
