import type { Failure } from './types.ts';

/** Core's own codes, and those for when it gave no usable answer or a webhook is not its own. */
export type ErrorCode = Failure['code'] | 'timeout' | 'unreachable' | 'bad_answer' | 'closed' | 'invalid_signature';

/** Why Core refused with a `conflict`. A later Core may give other reasons too. */
export type ConflictReason = NonNullable<Failure['reason']>;

interface Particulars {
  reason?: ConflictReason;
  status?: number;
  details?: Failure['details'];
  requestId?: string;
  retryAfterMs?: number;
  committed?: string[];
  idempotencyKey?: string;
  cause?: unknown;
}

export class CoreError extends Error {
  override readonly name = 'CoreError';
  readonly code: ErrorCode;
  readonly reason?: ConflictReason;
  readonly status?: number;
  /** Every mistake in the input, with its path. */
  readonly details?: Failure['details'];
  readonly requestId?: string;
  readonly retryAfterMs?: number;
  /** In a GraphQL request, the mutations that had committed before one failed. */
  readonly committed?: string[];
  /** A write that got no answer may have happened. Sending it again with this key is safe. */
  idempotencyKey?: string;

  constructor(code: ErrorCode, message: string, { cause, ...particulars }: Particulars = {}) {
    super(message, cause === undefined ? {} : { cause });
    this.code = code;
    Object.assign(this, particulars);
  }
}
