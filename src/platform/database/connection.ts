import type { CompiledQuery, DatabaseConnection, QueryResult } from 'kysely';
import pg from 'pg';
import { LIMITS } from '../limits.ts';
import { instantFromPostgres } from '../time.ts';
import { camelCase } from './compiler.ts';
import { explainFailure, isOutage } from './failures.ts';
import { statementName } from './prepare.ts';

const SETTINGS = [
  `statement_timeout = ${LIMITS.statementTimeoutMs}`,
  `lock_timeout = ${LIMITS.lockTimeoutMs}`,
  `idle_in_transaction_session_timeout = ${LIMITS.idleTransactionMs}`,
  `timezone = 'UTC'`,
  // Compiling a plan takes longer than any of our statements runs.
  'jit = off',
  // A statement prepared while its tables are small would go on scanning them as they grow.
  'enable_seqscan = off',
];

export const columnTypes = new pg.TypeOverrides();
columnTypes.setTypeParser(pg.types.builtins.TIMESTAMPTZ, instantFromPostgres);
// Inputs keep both within what a JavaScript number holds exactly.
columnTypes.setTypeParser(pg.types.builtins.INT8, Number);
columnTypes.setTypeParser(pg.types.builtins.NUMERIC, Number);

/** Names result columns in camel case before pg builds the rows, which costs nothing per row. */
function camelCaseColumns(client: pg.Client): void {
  client.connection.prependListener('rowDescription', ({ fields }: { fields: pg.FieldDef[] }) => {
    for (const field of fields) field.name = camelCase(field.name);
  });
}

/** A pooler makes up the process id that it announces, which gives it away. */
export function isOwnSession(client: pg.ClientBase, backendPid: number | undefined): boolean {
  return 'processID' in client && client.processID === backendPid;
}

export class Connection implements DatabaseConnection {
  readonly client: pg.PoolClient;
  /** When the running statement was sent, on the `performance.now()` clock. */
  busySince: number | undefined;
  isBroken = false;
  /** False behind a pooler, where the next statement may reach another server process. */
  #ownsSession = false;
  #begun: Promise<void> | undefined;
  #statementsInFlight = 0;

  constructor(client: pg.PoolClient) {
    this.client = client;
    // Without a listener, an error on a checked-out client ends the process.
    client.on('error', () => {
      this.isBroken = true;
    });
    if (client instanceof pg.Client) camelCaseColumns(client);
  }

  async setUp(): Promise<void> {
    const { rows } = await this.#run<{ pid: number }>({ text: 'select pg_backend_pid() as pid' });
    this.#ownsSession = isOwnSession(this.client, rows[0]?.pid);
    if (this.#ownsSession) await this.command(SETTINGS.map((setting) => `set ${setting}`).join(';'));
  }

  /** Sends BEGIN without waiting, so that it travels with the first statements. */
  begin(): void {
    const localSettings = this.#ownsSession ? [] : SETTINGS.map((setting) => `set local ${setting}`);
    // Locking and then reading needs a new snapshot for each statement, whatever the server's default.
    this.#begun = this.command(['begin isolation level read committed', ...localSettings].join(';'));
    this.#begun.catch(() => this.abort());
  }

  async commit(): Promise<void> {
    await this.#begun;
    const { command } = await this.#run({ text: 'commit' });
    if (command !== 'COMMIT') throw new Error('the transaction was rolled back after a failure that nobody saw');
  }

  async rollback(): Promise<void> {
    // Closing the connection rolls back too, and the error that matters is the one that led here.
    if (!this.isBroken) await this.command('rollback').catch(() => this.abort());
  }

  async command(text: string): Promise<void> {
    await this.#run({ text });
  }

  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    // Were BEGIN to fail, a write sent behind it would commit by itself.
    if (!/^\s*select/.test(sql)) await this.#begun;
    const name = this.#ownsSession ? statementName(sql) : undefined;
    const { rows, rowCount } = await this.#run<Row & object>({ name, text: sql, values: [...parameters] });
    return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
  }

  streamQuery(): never {
    throw new Error('streaming is not supported; declare a cursor');
  }

  /** Fails the running statement at once, without waiting for a server that may never answer. */
  abort(): void {
    this.isBroken = true;
    if (this.client instanceof pg.Client) this.client.connection.stream.destroy();
  }

  async #run<Row extends object>(query: pg.QueryConfig): Promise<pg.QueryResult<Row>> {
    if (this.#statementsInFlight++ === 0) {
      this.busySince = performance.now();
      this.#sendTogether();
    }
    try {
      return await this.client.query<Row>(query);
    } catch (error) {
      this.isBroken ||= isOutage(error);
      throw explainFailure(error);
    } finally {
      this.busySince = --this.#statementsInFlight > 0 ? performance.now() : undefined;
    }
  }

  /** Makes one write to the socket of all the statements that are started in this tick. */
  #sendTogether(): void {
    if (!(this.client instanceof pg.Client)) return;
    const { stream } = this.client.connection;
    stream.cork();
    process.nextTick(() => stream.uncork());
  }
}
