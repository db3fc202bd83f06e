import type { Logger } from 'pino';
import type { Database, Db } from './database/database.ts';
import type { Outbox } from './events.ts';
import type { Metrics } from './metrics.ts';
import type { Caller } from './roles.ts';

/** What a running process shares between requests. */
export interface Services {
  database: Database;
  log: Logger;
  metrics: Metrics;
  outbox: Outbox;
}

/** On whose behalf work is done: one request, or one run of a background job. */
export interface Context {
  services: Services;
  /** Where to read. Inside `transact` it is the transaction, so reads see its writes. */
  db: Db;
  caller: Caller;
  changedBy: string;
  requestId: string | undefined;
  /** What `perRequest` has made. Dropping it makes the next read fresh. */
  memo: Map<object, unknown> | undefined;
}

export function createContext(services: Services, caller: Caller, changedBy: string, requestId?: string): Context {
  return { services, db: services.database.queries, caller, changedBy, requestId, memo: undefined };
}

export function systemContext(services: Services): Context {
  return createContext(services, { name: 'system', role: 'admin' }, 'system');
}

/** A value made on first use, once for each running service. */
export function perService<Value>(create: (services: Services) => Value): (services: Services) => Value {
  const values = new WeakMap<Services, Value>();
  return (services) => {
    const value = values.get(services) ?? create(services);
    values.set(services, value);
    return value;
  };
}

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
