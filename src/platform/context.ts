import type { Database, Db } from './database/database.ts';
import type { Tx } from './database/tx.ts';
import type { CoreEvent } from './events.ts';
import type { Queue } from './queue/jobs.ts';
import { type AuditEntry, type Intent, newIntent } from './requests/audit-entry.ts';
import { Budget } from './requests/budget.ts';
import type { Caller } from './requests/roles.ts';
import { Waits } from './requests/waits.ts';
import type { Monitors } from './runtime/metrics.ts';
import { memoised } from './values/objects.ts';

/** What a running process shares between requests. */
export interface Services extends Monitors {
  database: Database;
  queue: Queue;
  outbox: Outbox;
}

export interface Outbox {
  /** The label of each configured destination, by its task. */
  labels: ReadonlyMap<string, string>;
  /** Queues events in the transaction that caused them. With no destination they are not even built. */
  publish(tx: TxContext, events: () => CoreEvent[], options?: { isQuiet: boolean }): Promise<void>;
}

/** On whose behalf work is done: one request, or one run of a background job. */
export interface Context {
  services: Services;
  /** Where to read. Inside `transact` it is the transaction, so reads see its writes. */
  db: Db;
  caller: Caller;
  changedBy: string;
  requestId: string | undefined;
  intent: Intent;
  /** Whether the caller has asked that no mail be sent. */
  isQuiet: boolean;
  /** The mutations of the request that have committed, by their names in its answer. */
  committed?: string[];
  budget: Budget;
  waits: Waits;
  /** What `perRequest` has made. Dropping it makes the next read fresh. */
  memo: Map<object, unknown> | undefined;
}

/** A context inside a transaction. A function that locks or writes demands one. */
export interface TxContext extends Context {
  db: Tx;
  /** What to do once the transaction has committed. */
  afterCommit: (() => void)[];
  /** What `audit` has noted, and is still to be stored. */
  audited: AuditEntry[];
}

const UNNAMED = newIntent('system');

export class RequestContext implements Context {
  readonly services: Services;
  readonly caller: Caller;
  readonly changedBy: string;
  readonly requestId: string;
  readonly budget = new Budget();
  readonly waits = new Waits();
  intent = UNNAMED;
  isQuiet = false;
  memo: Context['memo'];
  #db: Db | undefined;

  constructor(services: Services, caller: Caller, changedBy: string, requestId: string) {
    this.services = services;
    this.caller = caller;
    this.changedBy = changedBy;
    this.requestId = requestId;
  }

  /** Made on first use, since an entitlement read needs none. */
  get db(): Db {
    this.#db ??= this.services.database.queriesOf(this);
    return this.#db;
  }
}

/** For background work, whose reads are not counted. */
export function systemContext(services: Services, action = UNNAMED.action): Context {
  const caller = { name: 'system', role: 'admin' } as const;
  const db = services.database.queries;
  return {
    services,
    db,
    caller,
    changedBy: caller.name,
    requestId: undefined,
    intent: newIntent(action),
    isQuiet: false,
    budget: new Budget(),
    waits: new Waits(),
    memo: undefined,
  };
}

/** A value made on first use, once for each running service. */
export const perService: <Value>(create: (services: Services) => Value) => (services: Services) => Value = memoised;

/** A value made on first use, once for each request and again after each of its mutations. */
export function perRequest<Value>(create: (context: Context) => Value): (context: Context) => Value {
  // Kept on the context rather than in a WeakMap, whose entries only a full collection frees.
  class Slot {
    readonly value: Value;
    constructor(value: Value) {
      this.value = value;
    }
  }
  return (context) => {
    context.memo ??= new Map();
    const known = context.memo.get(Slot);
    if (known instanceof Slot) return known.value;
    const value = create(context);
    context.memo.set(Slot, new Slot(value));
    return value;
  };
}

export function dropLoaders(context: Context): void {
  context.memo = undefined;
}

/** The fields of a line of the log, after those that say which request it belongs to. */
export function withOrigin({ requestId, caller }: Context, fields: object): object {
  // An object literal that begins with a spread is slow enough to cost an entitlement read 3%.
  return Object.assign({ requestId, caller: caller.name, keyFingerprint: caller.keyFingerprint }, fields);
}
