import type { CompiledQuery, DatabaseConnection, QueryResult } from 'kysely';
import pg from 'pg';
import type { Budget } from '../requests/budget.ts';
import { nextTurn } from '../requests/turns.ts';
import type { Waits } from '../requests/waits.ts';
import { type SpanStart, traced } from '../runtime/tracing.ts';
import { countingTypes } from './column-types.ts';
import { camelCase } from './compiler.ts';
import { explainFailure, isAftermath, isOutage, onStandby } from './failures.ts';
import { preparedAs } from './prepare.ts';
import { type Address, isOwnSession } from './session.ts';
import { applying, FOR_REQUESTS } from './settings.ts';

const BEGIN = 'begin isolation level read committed';

/** Names result columns in camel case before pg builds the rows, which costs nothing per row. */
function camelCaseColumns(client: pg.Client): void {
  client.connection.prependListener('rowDescription', ({ fields }: { fields: pg.FieldDef[] }) => {
    for (const field of fields) field.name = camelCase(field.name);
  });
}

/** The text has placeholders where the values go. */
function spanOf({ text }: pg.QueryConfig): SpanStart {
  const name = text.match(/\w+/)?.[0].toUpperCase() ?? 'statement';
  return { name, kind: 'statement', attributes: { 'db.system.name': 'postgresql', 'db.query.text': text } };
}

export class Connection implements DatabaseConnection {
  readonly client: pg.PoolClient;
  /** When the running statement was sent, on the `performance.now()` clock. */
  busySince: number | undefined;
  isBroken = false;
  /** The waits of the request that is using this connection. */
  waits: Waits | undefined;
  readonly #address: Address;
  readonly #setForTransaction: string;
  /** False behind a pooler, where the next statement may reach another server process. */
  #ownsSession = false;
  #begun: Promise<void> | undefined;
  /** Once a statement has waited for BEGIN, all later statements of the transaction queue behind it. */
  #waitsForBegin = false;
  #statementsInFlight = 0;
  #lastFailure: unknown;

  constructor(client: pg.PoolClient, address: Address) {
    this.client = client;
    this.#address = address;
    this.#setForTransaction = applying(FOR_REQUESTS, 'transaction', address.searchPath);
    // Without a listener, an error on a checked-out client ends the process.
    client.on('error', () => {
      this.isBroken = true;
    });
    if (client instanceof pg.Client) camelCaseColumns(client);
  }

  async setUp(): Promise<void> {
    this.#ownsSession = await this.#watch(() => isOwnSession(this.client, this.#address));
    if (this.#ownsSession) await this.#configure(applying(FOR_REQUESTS, 'session', this.#address.searchPath));
  }

  /** Sends BEGIN without waiting, so that it travels with the first statements. */
  begin(): void {
    this.#waitsForBegin = false;
    this.#begun = this.#open();
    this.#begun.catch(() => this.abort());
  }

  /** `last` travels with the commit, which rolls back if it fails. */
  async commit(last?: CompiledQuery): Promise<void> {
    await this.#begun;
    this.#begun = undefined;
    const [, { command }] = await Promise.all([last && this.#run(this.#configOf(last)), this.#run({ text: 'commit' })]);
    if (command !== 'COMMIT') throw new Error('the transaction was rolled back after a failure that nobody saw');
  }

  async rollback(): Promise<void> {
    this.#begun = undefined;
    // Closing the connection rolls back too, and the error that matters is the one that led here.
    if (!this.isBroken) await this.#run({ text: 'rollback' }).catch(() => this.abort());
  }

  executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    return this.executeCounted(query, undefined);
  }

  /**
   * Statements run in the order in which they get here.
   * The connection is cut if the rows outgrow the budget, which is the only way to make the server stop.
   */
  async executeCounted<Row>(compiled: CompiledQuery, budget: Budget | undefined): Promise<QueryResult<Row>> {
    // Were BEGIN to fail, a write sent behind it would commit by itself.
    const { writesNothing, isShared } = preparedAs(compiled.sql) ?? {};
    this.#waitsForBegin ||= !writesNothing;
    if (this.#begun && this.#waitsForBegin) await this.#begun;
    const counted = isShared ? undefined : budget;
    const query = this.#configOf(compiled, counted);
    const isConfigured = this.#ownsSession || this.#begun;
    const { rows, rowCount } = await (isConfigured
      ? this.#run<Row & object>(query)
      : this.#runAlone<Row & object>(query));
    counted?.loadRows(rows.length);
    counted?.check();
    return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
  }

  streamQuery(): never {
    throw new Error('streaming is not supported; declare a cursor');
  }

  /** Fails the running statement at once, without waiting for a server that may never answer. */
  abort(cause?: Error): void {
    this.isBroken = true;
    if (this.client instanceof pg.Client) this.client.connection.stream.destroy(cause);
  }

  /** Stops reading from the server until other work has had the event loop. */
  waitForTurn(): void {
    if (!(this.client instanceof pg.Client)) return;
    const { stream } = this.client.connection;
    stream.pause();
    nextTurn().then(() => stream.resume());
  }

  #configOf({ sql, parameters }: CompiledQuery, budget?: Budget): pg.QueryConfig {
    const name = this.#ownsSession ? preparedAs(sql)?.name : undefined;
    return { name, text: sql, values: [...parameters], types: budget && countingTypes(budget, this) };
  }

  async #open(): Promise<void> {
    await Promise.all([this.#run({ text: BEGIN }), this.#ownsSession || this.#configure(this.#setForTransaction)]);
  }

  /** A server becomes a standby only by restarting, so asking once for each of its sessions is enough. */
  async #configure(text: string): Promise<void> {
    const { rows } = await this.#run<{ standby: boolean }>({ text });
    if (!rows[0]?.standby) return;
    this.isBroken = true;
    throw onStandby();
  }

  /** Behind a pooler, only a transaction keeps our settings and our statement on one server process. */
  async #runAlone<Row extends object>(query: pg.QueryConfig): Promise<pg.QueryResult<Row>> {
    const outcomes = [this.#open(), this.#run<Row>(query), this.#run({ text: 'commit' })] as const;
    await Promise.allSettled(outcomes);
    return (await Promise.all(outcomes))[1];
  }

  #run<Row extends object>(query: pg.QueryConfig): Promise<pg.QueryResult<Row>> {
    return this.#watch(() =>
      traced(
        () => spanOf(query),
        () => this.client.query<Row>(query),
      ),
    );
  }

  async #watch<Result>(send: () => Promise<Result>): Promise<Result> {
    if (this.#statementsInFlight++ === 0) {
      this.busySince = performance.now();
      this.#sendTogether();
    }
    const { waits } = this;
    waits?.begin('database');
    try {
      return await send();
    } catch (error) {
      this.isBroken ||= isOutage(error);
      // Statements that were sent behind a failed one only say that they were ignored.
      if (!isAftermath(error)) this.#lastFailure = error;
      throw explainFailure(this.#lastFailure ?? error);
    } finally {
      waits?.end('database');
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
