import { type CoreError, invalid, unavailable } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { nextTurn, VALUES_PER_TURN } from './turns.ts';

const HOW_TO_PAGE =
  'ask for fewer fields, or page: use a smaller first, the Connection form of a list, or in REST ?paged=true&limit';

/** A request that holds less than this is never refused for what others hold. */
const SMALL_BYTES = 128 * 1024;
const BYTES_PER_VALUE = 40;
/** An answer up to this size takes a single turn, which keeps its loaders' batches whole. */
const VALUES_IN_ONE_GO = 20_000;

/** For the whole process, as its memory is. */
let bytesInFlight = 0;

/** What one request has really loaded and produced. A cost guessed beforehand cannot know how long lists are. */
export class Budget {
  /** Why the request must stop. Whatever it has made since is incomplete, and must not be sent. */
  failure: CoreError | undefined;
  #isClosed = false;
  #heldBytes = 0;
  #loadedBytes = 0;
  #loadedRows = 0;
  #answerBytes = 0;
  #values = 0;
  #turn: { begins: Promise<void>; values: number } | undefined;

  get isSmall(): boolean {
    return this.#heldBytes < SMALL_BYTES;
  }

  get values(): number {
    return this.#values;
  }

  check(): void {
    if (this.failure) throw this.failure;
  }

  loadBytes(bytes: number): void {
    this.#loadedBytes += bytes;
    if (this.#loadedBytes > LIMITS.loadedBytes) this.#exceed('loads', LIMITS.loadedBytes, 'bytes');
    this.hold(bytes);
  }

  loadRows(rows: number): void {
    this.#loadedRows += rows;
    if (this.#loadedRows > LIMITS.loadedRows) this.#exceed('loads', LIMITS.loadedRows, 'rows');
  }

  answerWith(bytes: number): void {
    this.#answerBytes += bytes;
    if (this.#answerBytes > LIMITS.answerBytes) this.#exceed('answers with', LIMITS.answerBytes, 'bytes');
    this.hold(bytes);
  }

  /** Counts values that are about to be made. For a long answer, it gives the turn in which to make them. */
  produce(values: number): Promise<void> | undefined {
    this.#values += values;
    if (this.#values > LIMITS.answerValues) this.#exceed('answers with', LIMITS.answerValues, 'values');
    this.hold(values * BYTES_PER_VALUE);
    const isLong = this.#values > VALUES_IN_ONE_GO;
    if (this.failure || (!isLong && values < VALUES_PER_TURN)) return undefined;
    if (!this.#turn || (isLong && this.#turn.values >= VALUES_PER_TURN)) {
      const previous = this.#turn?.begins ?? Promise.resolve();
      this.#turn = { begins: previous.then(() => (this.failure ? undefined : nextTurn())), values: 0 };
    }
    this.#turn.values += values;
    return this.#turn.begins;
  }

  /** The same for work that a resolver does itself, which it must not begin past the budget. */
  async spend(values: number): Promise<void> {
    await this.produce(values);
    this.check();
  }

  /** Counts memory against what all the requests in flight may hold together. */
  hold(bytes: number): void {
    if (this.failure) return;
    this.#heldBytes += bytes;
    bytesInFlight += bytes;
    if (bytesInFlight <= LIMITS.bytesInFlight || this.isSmall) return;
    this.#fail(
      unavailable(`overloaded: the requests in flight hold the limit of ${LIMITS.bytesInFlight} bytes; try again`),
    );
  }

  /** The request is over. A loader that is still running finds that it must stop. */
  close(): void {
    this.#isClosed = true;
    this.#fail(CLOSED);
  }

  /** Each event of a stream is counted by itself. */
  renew(): void {
    if (this.#isClosed) return;
    this.#release();
    this.failure = undefined;
    this.#turn = undefined;
    this.#loadedBytes = this.#loadedRows = this.#answerBytes = this.#values = 0;
  }

  #exceed(verb: string, limit: number, unit: string): void {
    if (!this.failure)
      this.#fail(invalid(`the request ${verb} more than the limit of ${limit} ${unit}; ${HOW_TO_PAGE}`));
  }

  #fail(failure: CoreError): void {
    this.failure ??= failure;
    this.#release();
  }

  #release(): void {
    bytesInFlight -= this.#heldBytes;
    this.#heldBytes = 0;
  }
}

const CLOSED = unavailable('the request is over');
