import { ask } from './core.ts';
import {
  CompaniesDocument,
  CompanyDocument,
  type CompanyQuery,
  type CompanyRowFragment,
  SwitchAddonDocument,
} from './operations.generated.ts';

type Company = NonNullable<CompanyQuery['company']>;

/** Children become text nodes, so a company's name is never read as HTML. */
function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function words(code: string): string {
  return code.toLowerCase().replaceAll('_', ' ');
}

function day(instant: string): string {
  return new Date(instant).toLocaleDateString(undefined, { dateStyle: 'medium' });
}

const problem = h('p', { className: 'problem', role: 'alert' });
const count = h('span', { className: 'quiet' });
const rows = h('ul', { className: 'companies' });
const more = h('button', { className: 'more', hidden: true }, 'Show more');
const search = h('input', { type: 'search', placeholder: 'Search companies', ariaLabel: 'Search companies' });
const detail = h('aside', {}, h('p', { className: 'quiet' }, 'Choose a company to see its add-ons and history.'));
let openId: string | undefined;
let latestList = 0;

function attempt(work: Promise<void>): void {
  problem.textContent = '';
  work.catch((error: Error) => {
    problem.textContent = error.message;
  });
}

function companyRow({ id, displayName, status, entitlements }: CompanyRowFragment): HTMLElement {
  const modules = entitlements.enabledModules.map(({ name }) => h('span', { className: 'module' }, name));
  const button = h(
    'button',
    { onclick: () => attempt(showCompany(id)), ariaCurrent: String(id === openId) },
    h('strong', {}, displayName),
    h('span', { className: `status ${status.toLowerCase()}` }, words(status)),
    h(
      'span',
      { className: 'modules' },
      ...(modules.length > 0 ? modules : [h('span', { className: 'quiet' }, 'No modules')]),
    ),
  );
  return h('li', { id }, button);
}

async function showList(after?: string | null): Promise<void> {
  const request = ++latestList;
  const { companies } = await ask(CompaniesDocument, { search: search.value, after });
  if (request !== latestList) return;
  rows.replaceChildren(...(after ? rows.children : []), ...companies.nodes.map(companyRow));
  count.textContent = `${companies.totalCount} found`;
  more.hidden = !companies.pageInfo.hasNextPage;
  more.onclick = () => attempt(showList(companies.pageInfo.endCursor));
}

function addonSwitch(
  { id, entitlements }: Company,
  { key, name, isActive }: CompanyQuery['addons'][number],
): HTMLElement {
  const term = entitlements.addons.find((addon) => addon.key === key);
  async function toggle(): Promise<void> {
    // If someone else has changed this company meanwhile, Core refuses and we show what is true now.
    const common = { addonKey: key, expectedVersion: entitlements.entitlementVersion, source: 'platform_admin' };
    const change = term
      ? ({ status: 'INACTIVE' } as const)
      : ({ status: 'ACTIVE', startsAt: null, endsAt: null } as const);
    await ask(SwitchAddonDocument, { id, input: { ...common, ...change } }).finally(() => showCompany(id));
  }
  const note = term ? `${words(term.status)}${term.endsAt ? ` until ${day(term.endsAt)}` : ''}` : '';
  return h(
    'label',
    {},
    h('span', {}, name),
    h('span', { className: 'quiet' }, note),
    h('input', {
      type: 'checkbox',
      role: 'switch',
      ariaLabel: name,
      checked: Boolean(term),
      disabled: !term && !isActive,
      onchange: () => attempt(toggle()),
    }),
  );
}

function historyRow(entry: Company['history']['nodes'][number]): HTMLElement {
  return h(
    'li',
    {},
    h('span', {}, `${words(entry.changeType)}${entry.entityKey ? `: ${entry.entityKey}` : ''}`),
    h('span', { className: 'quiet' }, `v${entry.entitlementVersion} · ${entry.changedBy} · ${day(entry.createdAt)}`),
  );
}

async function showCompany(id: string): Promise<void> {
  openId = id;
  const { company, addons } = await ask(CompanyDocument, { id });
  if (!company || id !== openId) return;
  const { basePackage, entitlementVersion } = company.entitlements;
  rows.querySelector('[aria-current=true]')?.setAttribute('aria-current', 'false');
  document.getElementById(id)?.replaceWith(companyRow(company));
  detail.replaceChildren(
    h('h2', {}, company.displayName),
    h('p', { className: 'quiet' }, `${basePackage?.name ?? 'No'} package · entitlement version ${entitlementVersion}`),
    h('p', {}, company.profile?.description ?? ''),
    h('h3', {}, 'Add-ons'),
    ...addons.map((addon) => addonSwitch(company, addon)),
    h('h3', {}, 'History'),
    h('ol', {}, ...company.history.nodes.map(historyRow)),
  );
}

let typing: number | undefined;
search.oninput = () => {
  clearTimeout(typing);
  typing = window.setTimeout(() => attempt(showList()), 200);
};

document.body.append(
  problem,
  h('main', {}, h('section', {}, h('div', { className: 'bar' }, search, count), rows, more), detail),
);
attempt(showList());
