import { ask } from './core.ts';
import { h, quiet } from './dom.ts';
import { heldPhases } from './model.ts';
import { attempt } from './notice.ts';
import { CompaniesDocument, type CompanyRowFragment } from './operations.generated.ts';
import { standingBadge } from './standing.ts';

const search = h('input', { type: 'search', placeholder: 'Search companies  ( / )', ariaLabel: 'Search companies' });
const count = h('p', { className: 'quiet', ariaLive: 'polite' });
const rows = h('ul', { className: 'companies' });
const more = h('button', { hidden: true }, 'Show more');
let latestRequest = 0;

export const companyList = h(
  'nav',
  { ariaLabel: 'Companies' },
  search,
  count,
  h('div', { className: 'scroll' }, rows, more),
);

function links(): HTMLAnchorElement[] {
  return [...rows.querySelectorAll('a')];
}

function summary(company: CompanyRowFragment): HTMLElement[] {
  const held = heldPhases(company.schedule).map(({ product }) => product.name);
  return [h('strong', {}, company.displayName), quiet(held.join(' + ') || '—'), standingBadge(company)];
}

function markOpen(): void {
  for (const link of links()) link.ariaCurrent = String(link.hash === location.hash);
}

/** Keeps the link itself, which may have the focus. */
export function updateRow(company: CompanyRowFragment): void {
  links()
    .find(({ hash }) => hash === `#${company.id}`)
    ?.replaceChildren(...summary(company));
  markOpen();
}

/** Shows the first page, or adds the one `after` a cursor. Answers with its first link. */
export async function showCompanies(after?: string | null): Promise<HTMLAnchorElement | undefined> {
  const request = ++latestRequest;
  const text = search.value.trim();
  const { companies } = await ask(CompaniesDocument, {
    search: text,
    after,
    orderBy: text ? 'BEST_MATCH' : 'NAME_ASC',
  });
  if (request !== latestRequest) return undefined;
  const { nodes, totalCount, pageInfo } = companies;
  const added = nodes.map((company) => h('a', { href: `#${company.id}` }, ...summary(company)));
  if (!after) rows.replaceChildren();
  rows.append(...added.map((link) => h('li', {}, link)));
  markOpen();
  count.textContent = totalCount === 1 ? '1 company' : `${totalCount || 'No'} companies`;
  more.hidden = !pageInfo.hasNextPage;
  more.onclick = () => attempt(showCompanies(pageInfo.endCursor).then((first) => first?.focus()));
  return added[0];
}

let typing: number | undefined;
search.oninput = () => {
  clearTimeout(typing);
  more.hidden = true;
  typing = window.setTimeout(() => attempt(showCompanies()), 200);
};

search.onkeydown = ({ key, isComposing }) => {
  if (key !== 'Enter' || isComposing) return;
  clearTimeout(typing);
  attempt(showCompanies().then((first) => first?.click()));
};

// A link to the company that is open changes no address, but should still load it afresh.
rows.onclick = ({ target }) => {
  if (target instanceof Element && target.closest('a')?.hash === location.hash)
    dispatchEvent(new HashChangeEvent('hashchange'));
};

companyList.onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const stops = [search, ...links(), more];
  stops[stops.findIndex((stop) => stop.matches(':focus')) + step]?.focus();
};

document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target instanceof HTMLInputElement || document.querySelector('dialog')) return;
  event.preventDefault();
  search.focus();
  search.select();
});
