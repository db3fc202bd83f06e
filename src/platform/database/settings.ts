import pg from 'pg';
import { LIMITS } from '../limits.ts';

/** What our statements rely on, whatever the server, the database or the role has as its default. */
const NEUTRAL = {
  datestyle: 'ISO, MDY',
  timezone: 'UTC',
  standard_conforming_strings: 'on',
  array_nulls: 'on',
  // Locking and then reading needs a new snapshot for each statement.
  default_transaction_isolation: 'read committed',
  // Compiling a plan takes longer than any of our statements runs.
  jit: 'off',
  idle_session_timeout: 0,
};

export const FOR_REQUESTS = {
  ...NEUTRAL,
  statement_timeout: LIMITS.statementTimeoutMs,
  lock_timeout: LIMITS.lockTimeoutMs,
  idle_in_transaction_session_timeout: LIMITS.idleTransactionMs,
  // A statement prepared while its tables are small would go on scanning them as they grow.
  enable_seqscan: 'off',
  // A trigger takes any write from a session without this setting for an edit by hand.
  'platform_core.format': 3,
};

/** Migrations and long-lived sessions set no limits, and must not inherit any. */
export const FOR_UPKEEP = { ...NEUTRAL, statement_timeout: 0, lock_timeout: 0, idle_in_transaction_session_timeout: 0 };

type Settings = Record<string, string | number>;

/** One statement that applies them to the session or the transaction, and says whether the server is a standby. */
export function applying(settings: Settings, scope: 'session' | 'transaction', searchPath?: string): string {
  const set = (name: string, value: string | number) =>
    `set_config('${name}', ${pg.escapeLiteral(String(value))}, ${scope === 'transaction'})`;
  const unless = (current: string, name: string, value: string) =>
    `case when current_setting('${name}', true) ${current} then ${set(name, value)} end`;
  return `select pg_is_in_recovery() as standby, array[${[
    ...Object.entries(settings).map(([name, value]) => set(name, value)),
    ...(searchPath ? [set('search_path', searchPath)] : []),
    // A commit that a crash undoes would hand out its version a second time.
    unless(`= 'off'`, 'synchronous_commit', 'on'),
    unless(`<> '0'`, 'transaction_timeout', '0'),
  ].join(', ')}] is null as unused`;
}
