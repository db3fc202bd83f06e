import { Kysely } from 'kysely';
import type { Connection } from './connection.ts';
import { dialectOn } from './dialect.ts';
import type { DB } from './tables.generated.ts';

/**
 * An open transaction. Kysely's own waits for each statement before it sends the next; here those
 * that are started together travel together, and the server still runs them in order.
 */
export class Tx extends Kysely<DB> {
  readonly #state: { isOpen: boolean };

  constructor(connection: Connection) {
    const state = { isOpen: true };
    super(
      dialectOn(() => {
        if (!state.isOpen) throw new Error('the transaction has ended');
        return connection;
      }),
    );
    this.#state = state;
  }

  close(): void {
    this.#state.isOpen = false;
  }
}
