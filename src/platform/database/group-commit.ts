import { type Context, perService, type Services, systemContext, type TxContext } from '../context.ts';
import { CoreError } from '../errors.ts';
import { sharedLoader } from '../graphql/loaders.ts';
import type { Uuid } from '../values/uuid.ts';
import { Lanes } from './lanes.ts';
import { isInTransaction, transact } from './transaction.ts';

/** Undefined means that nothing was done for the request, because somebody else has its company's lock. */
export type Outcome<Result> = Result | CoreError | undefined;

interface Group<Request, Result> {
  /** What the metrics call the group's batches. */
  name: string;
  pool: 'writes' | 'metering';
  maxRequests: number;
  /** How many requests of one company a transaction takes from that company's lane. */
  maxOfOneCompany: number;
  /** Gives one outcome for each request. With `mayWait` it waits for locks, and leaves no request out. */
  run(tx: TxContext, requests: readonly Request[], how: { mayWait: boolean }): Promise<Outcome<Result>[]>;
}

/**
 * Lets requests that arrive together share a transaction, and so the cost of a commit. That transaction waits for no
 * company and lets no request fail another. A request that it cannot serve goes to its company's lane, and waits there.
 */
export function groupCommit<Request extends { companyId: Uuid }, Result>(
  group: Group<Request, Result>,
): (context: Context, request: Request) => Promise<Result> {
  interface Waiter {
    request: Request;
    outcome?: Promise<Outcome<Result>>;
  }
  const stateOf = perService(() => ({ lanes: new Lanes(1), waiters: new Set<Waiter>() }));

  function commit(context: Context, requests: readonly Request[], mayWait: boolean): Promise<Outcome<Result>[]> {
    return transact(context, (tx) => group.run(tx, requests, { mayWait }), context.services.database[group.pool]);
  }

  /** After an outage the commit may have happened, so the requests must not be tried again. */
  function orNothingDone(requests: readonly Request[]): (error: unknown) => Outcome<Result>[] {
    return (error) => requests.map(() => (error instanceof CoreError ? error : undefined));
  }

  const acrossCompanies = sharedLoader(
    group.name,
    group.maxRequests,
    async (services, requests: readonly Request[]) => {
      const isOneCompany = requests.every(({ companyId }) => companyId === requests[0]?.companyId);
      if (isOneCompany) return requests.map(() => undefined);
      return commit(systemContext(services), requests, false).catch(orNothingDone(requests));
    },
  );

  /** Serves the first waiters of a company together. If one request fails the transaction, each is then tried alone. */
  async function serveLane(context: Context, companyId: Uuid): Promise<void> {
    const batch = takeWaiters(context.services, companyId);
    const requests = batch.map(({ request }) => request);
    const outcomes =
      batch.length > 1
        ? commit(systemContext(context.services), requests, true).catch(orNothingDone(requests))
        : commit(context, requests, true);
    for (const [index, waiter] of batch.entries()) waiter.outcome = outcomes.then((all) => all[index]);
    await Promise.allSettled(batch.map(({ outcome }) => outcome));
  }

  function takeWaiters(services: Services, companyId: Uuid): Waiter[] {
    const { waiters } = stateOf(services);
    const batch = [...waiters].filter(({ request }) => request.companyId === companyId).slice(0, group.maxOfOneCompany);
    for (const waiter of batch) waiters.delete(waiter);
    return batch;
  }

  async function inLane(context: Context, request: Request): Promise<Outcome<Result>> {
    const { lanes, waiters } = stateOf(context.services);
    const waiter: Waiter = { request };
    waiters.add(waiter);
    const serveUnlessServed = async () => waiter.outcome ?? serveLane(context, request.companyId);
    await lanes.run(request.companyId, context.waits, serveUnlessServed).catch((error: unknown) => {
      // A waiter whose time ran out may be in a transaction by now, and then that decides its outcome.
      if (waiters.delete(waiter)) throw error;
    });
    return (await waiter.outcome) ?? lanes.run(request.companyId, context.waits, () => alone(context, request));
  }

  async function alone(context: Context, request: Request): Promise<Outcome<Result>> {
    return (await commit(context, [request], true))[0];
  }

  async function outcomeOf(context: Context, request: Request): Promise<Outcome<Result>> {
    if (isInTransaction(context)) return alone(context, request);
    const isLaneBusy = stateOf(context.services).lanes.isBusy(request.companyId);
    return (isLaneBusy ? undefined : await acrossCompanies(context, request)) ?? inLane(context, request);
  }

  return async (context, request) => {
    const outcome = await outcomeOf(context, request);
    if (outcome === undefined) throw new Error(`${group.name} left out a request that could wait`);
    if (outcome instanceof CoreError) throw outcome;
    return outcome;
  };
}
