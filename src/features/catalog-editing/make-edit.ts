import type { Context } from '../../platform/context.ts';
import { readClock } from '../../platform/database/expressions.ts';
import { audit } from '../../platform/requests/audit.ts';
import { readCatalog } from '../catalog/store.ts';
import { changeCatalog } from '../ledger/change.ts';
import type { Edit } from './edit.ts';
import { entryChanges, eventsOf, raiseRevisions } from './entry-changes.ts';
import { refuseBrokenFallback } from './fallback.ts';
import { Impact } from './impact.ts';
import { auditOfEdit, type Outcome } from './outcome.ts';
import { warningsAbout } from './warnings.ts';

/** Makes an edit. It takes no longer for many holders, who follow it from the backlog. */
export function makeEdit(context: Context, edit: Edit): Promise<Outcome> {
  return changeCatalog(context, edit, async (tx, { pending, ...made }) => {
    refuseBrokenFallback(made);
    const changes = entryChanges(made.before, made.after);
    const after = (await raiseRevisions(tx.db, changes)) ? await readCatalog(tx) : made.after;
    const outcome = { ...made, after, changes };
    const moved = pending && changes.length === 0 ? await pending.count() : 0;
    audit(tx, auditOfEdit(outcome, moved));
    const now = await readClock(tx.db);
    await tx.services.outbox.publish(tx, () => eventsOf(changes, now));
    await pending?.begin();
    return outcome;
  });
}

/** Tries an edit on the catalog and on each holder, and keeps none of it. */
export async function previewEdit(context: Context, edit: Edit): Promise<Outcome & { impact: Impact }> {
  const outcome = await changeCatalog(
    context,
    edit,
    async (_, { pending, ...made }) => {
      refuseBrokenFallback(made);
      const impact = new Impact();
      for await (const [companyId, change] of pending?.tryOnEach() ?? []) impact.add(companyId, change);
      return { ...made, changes: entryChanges(made.before, made.after), impact };
    },
    { isDryRun: true },
  );
  outcome.impact.warnings = await warningsAbout(context, outcome);
  return outcome;
}
