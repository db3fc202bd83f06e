/** Every reason that a 409 can give. Callers branch on these names, so none is ever renamed. docs/errors.md lists them. */
export const CONFLICT_REASONS = {
  stale_version: '`expectedVersion` is not the current entitlement version.',
  stale_revision: '`expectedRevision` is not the current revision.',
  stale_catalog: 'The catalog has changed since the diff that `expectedStamp` names.',
  key_reused: 'An idempotency key, or an `id` of your own, was already used for something different.',
  already_exists: 'Something else has that key, id, slug or code.',
  not_configured: 'The billing sync is off, or the destination of a delivery is no longer set.',

  slot_held: 'The slot has a term at that time.',
  slot_empty: 'The slot has no term at that time.',
  term_paused: 'The term is paused at that time.',
  open_ended: 'The term has no end to renew or to wait for.',
  end_passed: 'The new paid end, or the end of a new block, has already passed.',
  already_paid_longer: 'The slot is already paid until later than the end that was sent.',
  ambiguous_package: 'The schedule has several packages, and the renewal names none.',
  not_renewable: 'The term was cancelled or replaced or expired too long ago, or another package is held.',
  package_moved: 'An upsert would stop a term by the key of the package that it was moved from.',
  gap_after_term: 'A dated upsert would leave a gap after the term in force.',
  ends_before_resume: 'The term ends before `resumesAt`.',
  resume_booked_sooner: 'An earlier resume is already booked.',
  trial_used: 'The company has already had a trial of the product.',
  not_restorable: 'The cancellation cannot be undone with `restore`.',

  not_on_sale: 'The product is not active.',
  not_self_service: '`self_service` asked for a package that is not public, or for a negotiated price.',
  no_such_price: 'The product has no price with that interval and currency.',
  move_not_allowed: "The package is not among the current package's upgrade or downgrade targets.",
  base_package_required: 'The product needs a package in force.',
  incompatible_addon: 'The package does not allow an add-on that would be held with it.',

  in_use: 'Companies, recorded usage or other catalog entries depend on the entry.',
  second_fallback: 'Another package is the fallback.',
  is_fallback: 'The fallback cannot be inactive, deleted, or changed for new assignments only.',

  company_erased: 'The company has been erased.',
  legal_hold: 'The company is under a legal hold.',
  company_not_archived: 'Only an archived company can be erased.',
  company_holds_products: 'The company still holds a term or a grant.',
  no_billing_customer: 'The company has no `stripeCustomerId`.',
  billing_customer_changed: "The company's `stripeCustomerId` changed during the sync.",
} as const;

export type ConflictReason = keyof typeof CONFLICT_REASONS;
