import type { App } from '../app.ts';
import type { SyncedCompany } from '../features/billing/apply.ts';
import { requireBilling } from '../features/billing/provider.ts';
import { type ReconcileOptions, reconcile } from '../features/billing/reconcile.ts';
import { systemContext } from '../platform/context.ts';
import { StartupError } from '../platform/errors.ts';

const PROGRESS_INTERVAL_MS = 2000;

/** Changes and the summary go to standard output, and progress to standard error. */
export async function reconcileAloud({ services }: App, options: ReconcileOptions): Promise<void> {
  const billing = requireBilling(services);
  const onChange = (company: SyncedCompany) => console.log(describe(company));
  const { customers, changedCompanies, differences, refusal } = await reconcile(
    systemContext(services, 'reconcile'),
    billing,
    {
      ...options,
      onChange,
      onProgress: progressPrinter(),
    },
  );
  const changed = options.isDryRun ? 'Companies that would change' : 'Companies changed';
  console.log(`Customers: ${customers}. ${changed}: ${changedCompanies}. Differences: ${differences}.`);
  if (refusal) throw new StartupError(refusal);
}

function describe({ companyId, changes, edit }: SyncedCompany): string {
  const terms = changes.map(({ entityKey, previousStatus, newStatus }) =>
    previousStatus === newStatus ? `${entityKey} updated` : `${entityKey} ${previousStatus ?? 'none'} to ${newStatus}`,
  );
  const link = edit.stripeCustomerId ? `linked to ${edit.stripeCustomerId}` : [];
  return `${companyId}: ${[link, terms, edit.status ? 'company activated' : []].flat().join(', ')}`;
}

function progressPrinter(): (stage: string, count: number) => void {
  let last = { stage: '', at: 0 };
  return (stage, count) => {
    if (stage === last.stage && performance.now() < last.at + PROGRESS_INTERVAL_MS) return;
    last = { stage, at: performance.now() };
    console.error(`… ${count} ${stage}`);
  };
}
