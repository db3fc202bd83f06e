import { groupBy, hasId, without } from '../../../platform/values/objects.ts';
import {
  compareEnds,
  earlierEnd,
  endsBefore,
  hasPassed,
  type Instant,
  isBefore,
} from '../../../platform/values/time.ts';
import type { Catalog, Product } from '../../catalog/model.ts';
import { ageOverlay } from './advance.ts';
import { type Booking, begins, slotOf } from './booking.ts';
import { type Holdings, inReadingOrder, type ProductKey, shownTerms } from './holdings.ts';
import type { OwnedProduct, Ownership } from './resolve.ts';
import { endOf, hasStarted, NO_STATE_FIELDS, type Overlay, type ProductTerm, type State, statusOf } from './term.ts';

// Core keeps terms and the catalog only as they are today. This winds them back to a past instant, as far as the
// records allow. The result is good for explaining, and never for deciding: only the snapshot says what was owned.

/** What is stored of one company, as it bears on one past instant. */
export interface Records {
  /** As they are today, archived terms included. */
  terms: ProductTerm[];
  /** The grants and blocks that had been made by then, as they are today. */
  overlays: Overlay[];
  /** The bookings that were pending then. */
  bookings: Booking[];
  /** Each product's last history entry up to then, unless that entry was pruned. */
  entriesBefore: (ProductKey & Pick<ProductTerm, 'startsAt' | 'endsAt'> & { createdAt: Instant })[];
  /** Each product's first history entry since then, and each move of the holder from a `formerKey`. Oldest first. */
  entriesAfter: (ProductKey & { previousStatus: string | null; formerKey: string | null })[];
}

/** A module that a product has come to give since the instant. */
export interface LaterMapping extends ProductKey {
  moduleKey: string;
}

/** Today's catalog, without what may be newer than `at`. A module that a product has lost since cannot be put back. */
export function recallCatalog(catalog: Catalog, laterMappings: LaterMapping[], at: Instant): Catalog {
  const addedTo = modulesAddedTo(laterMappings);
  const recall = (product: Product): Product => ({
    ...product,
    moduleKeys: without(product.moduleKeys, addedTo(product)),
    isFallback: product.isFallback && hasPassed(product.fallbackSince, at),
  });
  return {
    ...catalog,
    // A module that has been edited since counts as active, because that edit may be what switched the module off.
    module: mapEntries(catalog.module, (module) =>
      isBefore(at, module.updatedAt) ? { ...module, isActive: true } : module,
    ),
    package: mapEntries(catalog.package, recall),
    addon: mapEntries(catalog.addon, recall),
  };
}

/** The holdings at `at`, where `owned` is that instant's snapshot. */
export function recallHoldings(
  records: Records,
  owned: Ownership,
  laterMappings: LaterMapping[],
  at: Instant,
): Holdings {
  const addedTo = modulesAddedTo(laterMappings);
  const stored = records.terms
    .map((term) => beforeMoves(term, records))
    .map((term) => ({
      ...term,
      pinnedModuleKeys: term.pinnedModuleKeys && without(term.pinnedModuleKeys, addedTo(term)),
    }));
  const terms = [...groupBy(stored, nameOf).values()].flatMap((own) => recallProduct(own, records, owned, at));
  const overlays = records.overlays.map((overlay) =>
    hasPassed(endOf(overlay), at)
      ? overlay
      : ageOverlay({ ...overlay, status: 'active', inForceSince: null, updatedAt: overlay.createdAt }, at),
  );
  return { terms: inReadingOrder(terms), archived: [], bookings: records.bookings, overlays };
}

/** The terms that the company then had of one product. `stored` has all that it has ever had. */
function recallProduct(stored: ProductTerm[], records: Records, owned: Ownership, at: Instant): ProductTerm[] {
  const [shown] = shownTerms({ terms: stored });
  if (!shown) return [];
  const isOwn = (other: ProductKey) => nameOf(other) === nameOf(shown);
  const inSlot = slotOf(shown) ? owned.addons.find(({ key }) => key === shown.key) : owned.base;
  const isInForce = inSlot?.key === shown.key;
  const status = statusThen(shown, records);

  const entry = records.entriesBefore.find(isOwn);
  // A renewal since must not show. The history has the end of the term that the product's row showed.
  const waiting = (term: ProductTerm, state: State) =>
    inState(entry?.startsAt === term.startsAt ? withRecordedEnd(term, entry.endsAt) : term, state);
  const booked = stored
    .filter((term) => records.bookings.some((booking) => begins(booking, term)))
    .map((term) => waiting(term, { ...NO_STATE_FIELDS, state: 'booked' }));
  const begun = stored.filter((term) => hasStarted(term, at) && !hasId(booked, term.id));
  const ended = begun.filter(({ endedAt }) => hasPassed(endedAt, at));
  // There is no status if the product had no row yet, or if the holder has since been moved into the product.
  // In the second case, the product's ended and booked terms of that time still count.
  if (!status && !isInForce) return [...ended.filter(({ updatedAt }) => hasPassed(updatedAt, at)), ...booked];
  const [running] = begun.filter(({ id }) => !hasId(ended, id)).sort((a, b) => compareEnds(a.endedAt, b.endedAt));

  const main = (): ProductTerm | undefined => {
    if (isInForce) return inForceAs(running ?? shown, inSlot, at);
    if (status === 'paused')
      return waiting(running ?? shown, { ...NO_STATE_FIELDS, state: 'paused', expiresPaused: false });
    if (!running) return undefined;
    if (status === 'expired' && entry) {
      // The term has been renewed late since.
      const endedAt = earlierEnd(entry.endsAt, entry.createdAt) ?? entry.createdAt;
      return inState(running, { ...NO_STATE_FIELDS, state: 'ended', endedAt, endReason: 'expired' });
    }
    const isCovered = inSlot?.status === 'trial' && (status === 'active' || status === 'trial');
    return isCovered ? waiting(running, { ...NO_STATE_FIELDS, state: 'covered' }) : undefined;
  };
  const term = main();
  return [...(term ? [term] : []), ...[...ended, ...booked].filter(({ id }) => id !== term?.id)];
}

/** The status that a product's row had, or null if there was no row yet. It needs no entry that could be pruned. */
function statusThen(shown: ProductTerm, { entriesAfter }: Records): string | null {
  const next = entriesAfter.find(
    ({ kind, key, formerKey }) => kind === shown.kind && [key, formerKey].includes(shown.key),
  );
  if (!next) return statusOf(shown);
  // The entry of a move has the status of the row that the term left.
  return (next.formerKey ?? next.key) === shown.key ? next.previousStatus : null;
}

function beforeMoves(term: ProductTerm, { entriesAfter }: Records): ProductTerm {
  const moves = entriesAfter.filter(({ formerKey }) => formerKey && term.formerKeys?.includes(formerKey));
  const key = moves.reduceRight((later, move) => (move.key === later && move.formerKey) || later, term.key);
  return { ...term, key };
}

function inForceAs(term: ProductTerm, { status, startsAt, endsAt }: OwnedProduct, at: Instant): ProductTerm {
  // A trial had something bought after it if the term was then to outlast the trial.
  const trialEnd = term.isTrial ? term.activeFrom : term.phaseSince;
  const isTrial = status === 'trial';
  const isBought = isTrial && endsBefore(at, trialEnd) && endsBefore(trialEnd, endsAt);
  return inState(
    { ...withRecordedEnd(term, endsAt), startsAt, isTrial, activeFrom: isBought ? trialEnd : null },
    { ...NO_STATE_FIELDS, state: 'in_force', inForceSince: startsAt ?? at },
  );
}

function withRecordedEnd(term: ProductTerm, endsAt: Instant | null): ProductTerm {
  return { ...term, endsAt, expiresAt: endsAt };
}

/** Going back in time is no transition, so `transitions.ts` has no say. */
function inState(term: ProductTerm, state: State): ProductTerm {
  return Object.assign({ ...term, phaseSince: null }, state);
}

function modulesAddedTo(laterMappings: LaterMapping[]): (product: ProductKey) => string[] {
  const byProduct = groupBy(laterMappings, nameOf);
  return (product) => byProduct.get(nameOf(product))?.map(({ moduleKey }) => moduleKey) ?? [];
}

function nameOf({ kind, key }: ProductKey): string {
  return `${kind} ${key}`;
}

function mapEntries<Entry>(entries: ReadonlyMap<string, Entry>, change: (entry: Entry) => Entry): Map<string, Entry> {
  return new Map([...entries].map(([key, entry]) => [key, change(entry)]));
}
