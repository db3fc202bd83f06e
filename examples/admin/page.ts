import { companyView } from './company.ts';
import { companyList, showCompanies, updateRow } from './company-list.ts';
import { ask } from './core.ts';
import { h } from './dom.ts';
import { type Listener, openDryRun } from './dry-run.ts';
import type { Account } from './model.ts';
import { attempt, notice, say } from './notice.ts';
import { CompanyDocument } from './operations.generated.ts';

const view = h('div', { className: 'company' });
let latestRequest = 0;

/** The company that the address names, in one request. Undefined if another has been asked for meanwhile. */
async function load(): Promise<Account | undefined> {
  const request = ++latestRequest;
  const { company, ...catalog } = await ask(CompanyDocument, { id: location.hash.slice(1) });
  if (request !== latestRequest) return undefined;
  if (!company) throw new Error('There is no such company.');
  return { company, ...catalog };
}

function focusCompany(): void {
  view.querySelector('h2')?.focus();
}

function show(account: Account): void {
  const { company } = account;
  const listener: Listener = {
    onDone: (message) => attempt(openCompany(message).then(focusCompany)),
    async onRefused() {
      const fresh = await load();
      if (!fresh || fresh.company.schedule.entitlementVersion === company.schedule.entitlementVersion) return false;
      show(fresh);
      say('This company has changed since you opened it. Here is how it stands now.', 'bad');
      // Once the dialog has closed, since nothing behind it can take the focus.
      setTimeout(focusCompany);
      return true;
    },
  };
  view.replaceChildren(...companyView(account, (action) => openDryRun(company, action, listener)));
  document.title = `${company.displayName} · Platform Core`;
  updateRow(company);
}

async function openCompany(message = ''): Promise<void> {
  say(message);
  if (!location.hash) return view.replaceChildren();
  const account = await load().catch((error: unknown) => {
    // The last company's buttons must not stay under another's address.
    view.replaceChildren();
    throw error;
  });
  if (account) show(account);
}

async function start(): Promise<void> {
  if (location.hash) attempt(openCompany());
  const first = await showCompanies();
  if (location.hash || !first) return;
  history.replaceState(null, '', first.hash);
  await openCompany();
}

addEventListener('hashchange', () => {
  document.querySelector('dialog')?.close();
  attempt(openCompany().then(focusCompany));
});
document.body.append(companyList, h('main', {}, notice, view));
attempt(start());
