import type { Instant } from '../../../platform/values/time.ts';
import { type Catalog, fallbackOf } from '../../catalog/model.ts';
import type { Rule } from '../../catalog/resources.ts';
import { isCovered } from './cover.ts';
import { type Holdings, termsAndGrants } from './holdings.ts';
import { isBareTrial, type Pins, productOf, type Term, UNPINNED } from './term.ts';

// What gives a company its modules and rules. Modules, limits, explanations and effects all start from here.

/** All that decides what a company owns at one instant. The holdings are settled up to that instant. */
export interface Basis {
  holdings: Holdings;
  catalog: Catalog;
  isErased: boolean;
  companyCreatedAt: Instant;
}

/** The fallback package, in the shape of a term that the company has had since it was created. It is never stored. */
export interface Fallback extends Pick<Term, 'id' | 'key' | 'startsAt' | 'endsAt' | 'inForceSince'>, Pins {
  kind: 'package';
  quantity: 1;
  isFallback: true;
}

export type Source = Term | Fallback;

/** The fallback, the terms and the grants that give something now. */
export function sourcesOf(basis: Basis): Source[] {
  const { holdings } = basis;
  const giving = termsAndGrants(holdings).filter((term) => term.inForceSince && !lacksPackage(term, holdings));
  const fallback = fallbackSourceOf(basis);
  return fallback ? [fallback, ...giving] : giving;
}

/** Whether the company gets the fallback, if the catalog has one. */
export function takesFallback({ holdings, isErased }: Basis): boolean {
  return !isErased && !holdings.terms.some(({ kind, state }) => kind === 'package' && state === 'in_force');
}

export function fallbackSourceOf(basis: Basis): Fallback | undefined {
  const product = fallbackOf(basis.catalog);
  if (!product || !takesFallback(basis)) return undefined;
  const dates = { startsAt: basis.companyCreatedAt, inForceSince: basis.companyCreatedAt, endsAt: null };
  return { id: product.id, kind: 'package', key: product.key, quantity: 1, isFallback: true, ...dates, ...UNPINNED };
}

/** False for a bought term of the fallback package. */
export function isFallbackSource(source: Source): source is Fallback {
  return 'isFallback' in source;
}

/**
 * A trial with nothing bought after it does not count. A bought term under that trial does, so that trying a higher
 * package does not cost a customer the contract's extras.
 */
export function hasBoughtPackage({ terms }: Holdings): boolean {
  return terms.some((term) => term.kind === 'package' && (term.inForceSince || isCovered(term)) && !isBareTrial(term));
}

/** Whether the term is a grant that requires a package, and must wait for one. */
export function lacksPackage(term: Term, holdings: Holdings): boolean {
  return term.kind === 'grant' && term.requiresPackage && !hasBoughtPackage(holdings);
}

export function moduleKeysOf(source: Source, catalog: Catalog): readonly string[] {
  return source.pinnedModuleKeys ?? productOf(source, catalog)?.moduleKeys ?? [];
}

export function rulesOf(source: Source, catalog: Catalog): readonly Rule[] {
  return source.pinnedRules ?? productOf(source, catalog)?.rules ?? [];
}
