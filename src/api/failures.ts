import { GraphQLError } from 'graphql';
import type { Logger } from 'pino';
import { CoreError, invalid } from '../platform/errors.ts';

/** What a caller may be told about an error. Anything unexpected is logged here, and masked. */
export function explain(
  thrown: unknown,
  log: Logger,
  requestId: string | undefined,
  mask = 'internal error',
): CoreError {
  const error = causeOf(thrown);
  if (error instanceof GraphQLError) return invalid(error.message);
  if (error instanceof CoreError) return error;
  log.error({ requestId, err: error }, 'unexpected error');
  return new CoreError('internal_error', mask, { cause: error });
}

/** What a resolver threw, if that is what this is. Any other GraphQL error is about the request itself. */
export function causeOf(error: unknown): unknown {
  if (!(error instanceof GraphQLError)) return error;
  if (error.originalError instanceof CoreError && error.message === error.originalError.message)
    return error.originalError;
  return error.path ? (error.originalError ?? new Error(error.message)) : error;
}
