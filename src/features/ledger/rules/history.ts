import type { Metadata } from '../../../platform/fields.ts';
import { compareText } from '../../../platform/objects.ts';
import type { Instant } from '../../../platform/time.ts';
import type { Uuid } from '../../../platform/uuid.ts';
import type { Term } from './terms.ts';

/** Who made a change, and why. */
export interface Cause {
  caller: string;
  changedBy: string;
  source: string | null;
  reason: string | null;
  /** For the log only. */
  requestId?: string;
}

export const TIME_PASSING: Cause = { caller: 'system', changedBy: 'system', source: 'system', reason: null };
export const ADOPTION: Cause = { ...TIME_PASSING, source: 'migration' };

/** What changed. */
export interface Change {
  changeType: string;
  entityType: string;
  entityKey: string | null;
  previousStatus: string | null;
  newStatus: string | null;
  payload: Metadata;
}

export interface HistoryEntry {
  companyId: Uuid;
  entitlementVersion: number;
  createdAt: Instant;
  change: Change;
  cause: Cause;
}

const PREFIX = { package: 'basic', addon: 'addon', grant: 'grant' };
const VERBS = ['deactivated', 'updated', 'activated'] as const;

/** One change for each term that differs. What went out of force comes before what came in. */
export function describeTermChanges(before: readonly Term[], after: readonly Term[]): Change[] {
  return after
    .filter((term) => !before.includes(term))
    .map((term) => {
      const previous = before.find(({ id }) => id === term.id);
      return { term, previous, verb: verbFor(previous, term) };
    })
    .sort((a, b) => VERBS.indexOf(a.verb) - VERBS.indexOf(b.verb) || compareText(a.term.key, b.term.key))
    .map(({ term, previous, verb }) => ({
      changeType: `${PREFIX[term.kind]}_${verb}`,
      entityType: term.kind,
      entityKey: term.key,
      previousStatus: previous?.status ?? null,
      newStatus: term.status,
      payload: detailsOf(term),
    }));
}

/** A change that is not about one term. */
export function describe(changeType: string, entityType: string, details: Partial<Change> = {}): Change {
  return { changeType, entityType, entityKey: null, previousStatus: null, newStatus: null, payload: {}, ...details };
}

function detailsOf({
  kind,
  startsAt,
  endsAt,
  quantity,
  externalReference,
  pinnedModuleKeys,
  pinnedRules,
}: Term): Metadata {
  return kind === 'grant'
    ? { startsAt, endsAt, moduleKeys: pinnedModuleKeys, rules: pinnedRules }
    : { startsAt, endsAt, quantity, externalReference };
}

function verbFor(previous: Term | undefined, term: Term): (typeof VERBS)[number] {
  const wasInForce = Boolean(previous?.inForceSince);
  if (wasInForce === Boolean(term.inForceSince)) return 'updated';
  return wasInForce ? 'deactivated' : 'activated';
}
