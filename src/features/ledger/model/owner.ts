import { patched } from '../../../platform/values/objects.ts';

/** The `source` of what the billing sync writes. */
export const BILLING_SYNC = 'billing_sync';

/** Free text that callers put on a term. */
export interface Labels {
  source: string | null;
  externalReference: string | null;
}

/** Who decides a term: staff, or a subscription at a payment provider. */
export interface Owner {
  owner: 'staff' | 'provider';
  subscriptionId: string | null;
}

export const STAFF: Owner = { owner: 'staff', subscriptionId: null };

/** Callers hand a term to the billing sync by giving it the sync's source and a subscription's id as its reference. */
export function ownerNamedBy({ source, externalReference }: Labels): Owner {
  return source === BILLING_SYNC && externalReference
    ? { owner: 'provider', subscriptionId: externalReference }
    : STAFF;
}

/** An omitted label is kept. Changing a label can hand the term over. */
export function relabelled<Labelled extends Labels & Owner>(term: Labelled, sent: Partial<Labels>): Labelled {
  const source = patched(sent.source, term.source);
  const externalReference = patched(sent.externalReference, term.externalReference);
  if (source === term.source && externalReference === term.externalReference) return term;
  return { ...term, source, externalReference, ...ownerNamedBy({ source, externalReference }) };
}
