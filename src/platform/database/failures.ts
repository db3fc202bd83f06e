import pg from 'pg';
import { type CoreError, conflict, unavailable } from '../errors.ts';
import { LIMITS } from '../limits.ts';

const LOCK_TIMEOUT = `timed out after the limit of ${LIMITS.lockTimeoutMs / 1000} s waiting for a database lock; try again`;

const TIMEOUTS: Record<string, string> = {
  '55P03': LOCK_TIMEOUT,
  '57014': `a database statement ran past the limit of ${LIMITS.statementTimeoutMs / 1000} s`,
};

/** Lost connections, exhausted resources, shutdowns, and a server that takes no writes. */
const OUTAGE = /^(08|53|57|58|25P03|25006)/;

export function databaseUnavailable(cause: unknown): CoreError {
  return unavailable('core database unavailable', cause);
}

/** It may lag, and would then answer with old versions. */
export function onStandby(): CoreError {
  return databaseUnavailable(new Error('the server is a standby; point DATABASE_URL at the primary'));
}

export function isReadOnly(error: unknown): boolean {
  return error instanceof Error && sqlState(error.cause) === '25006';
}

export function isAftermath(error: unknown): boolean {
  return sqlState(error) === '25P02';
}

export function lockTimedOut(): CoreError {
  return unavailable(LOCK_TIMEOUT);
}

function isTimeout(error: unknown): boolean {
  return sqlState(error) in TIMEOUTS;
}

export function isOutage(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || (OUTAGE.test(sqlState(error)) && !isTimeout(error));
}

/** Turns a failure that is the database's fault into a 503, and leaves any other as it is. */
export function explainFailure(error: unknown): unknown {
  const timeout = TIMEOUTS[sqlState(error)];
  if (timeout) return unavailable(timeout, error);
  return isOutage(error) ? databaseUnavailable(error) : error;
}

/** A deadlock or a serialization failure: the same transaction may well pass next time. */
export function isRetryable(error: unknown): boolean {
  return ['40P01', '40001'].includes(sqlState(error));
}

/** A rejection handler that reports a unique violation by the field, of those given, that clashed. */
export function explainDuplicate(noun: string, fieldOfColumn: Record<string, string>): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof pg.DatabaseError) || error.code !== '23505') throw error;
    // An adopted table may name its constraints differently, but the detail always lists the columns.
    const columns: string[] = error.detail?.split(')=(')[0]?.match(/\w+/g) ?? [];
    const field = Object.entries(fieldOfColumn).find(([column]) => columns.includes(column))?.[1];
    throw conflict('already_exists', field ? `${noun} ${field} already exists` : `${noun} already exists`);
  };
}

function sqlState(error: unknown): string {
  return (error instanceof pg.DatabaseError && error.code) || '';
}
