import { GraphQLError } from 'graphql';
import type { Logger } from 'pino';
import { CoreError, invalid, rootCause } from '../platform/errors.ts';

/** What a caller may be told about an error. Anything unexpected is logged here, and masked. */
export function explain(
  error: unknown,
  log: Logger,
  requestId: string | undefined,
  mask = 'internal error',
): CoreError {
  if (error instanceof GraphQLError) {
    // Only an error raised while resolving has a path; any other is about the request itself.
    return error.path && error.originalError
      ? explain(error.originalError, log, requestId, mask)
      : invalid(error.message);
  }
  if (error instanceof CoreError) {
    if (error.code === 'service_unavailable') log.warn({ requestId, cause: rootCause(error) }, error.message);
    return error;
  }
  log.error({ requestId, err: error }, 'unexpected error');
  return new CoreError('internal_error', mask);
}
