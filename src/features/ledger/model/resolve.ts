import { compareText, sortedSet } from '../../../platform/values/objects.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { blocksOf } from './holdings.ts';
import { type Basis, moduleKeysOf, sourcesOf, takesFallback } from './sources.ts';
import { type Block, type ProductTerm, statusOf, type TermStatus } from './term.ts';

export interface OwnedProduct {
  key: string;
  status: TermStatus;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** What a company owns. It is stored beside the version as JSON, so its shape is a stored format. */
export interface Ownership {
  base: OwnedProduct | null;
  addons: OwnedProduct[];
  modules: string[];
}

/** One version of what a company owns. */
export interface Snapshot {
  companyId: Uuid;
  entitlementVersion: number;
  updatedAt: Instant;
  owned: Ownership;
}

/** The version that is current, and how long time alone will leave it so. Null is for ever. */
export interface Current extends Snapshot {
  validUntil: Instant | null;
  validForMs: number | null;
}

/** What a company owns at some instant. A projection into the future has no version. */
export interface Entitlements
  extends Omit<Snapshot, 'entitlementVersion'>,
    Partial<Pick<Current, 'validUntil' | 'validForMs'>> {
  /** The instant that was asked for, unless it is now. */
  at?: Instant;
  entitlementVersion: number | null;
}

/** A time that a company lost a module. */
export interface Loss {
  moduleKey: string;
  at: Instant;
  /** The keys of the products and grants that changed then. */
  causes: string[];
}

/** The one definition of what a company owns. */
export function resolve(basis: Basis): Ownership {
  const inForce = basis.holdings.terms.filter((term) => term.inForceSince).sort((a, b) => compareText(a.key, b.key));
  const blocks = blocksInForce(basis);
  return {
    base: inForce.filter((term) => term.kind === 'package').map(toOwned)[0] ?? null,
    addons: inForce.filter((term) => term.kind === 'addon').map(toOwned),
    modules: modulesGiven(basis).filter((key) => !blocks.some((block) => stops(block, key))),
  };
}

/** The modules that the company would have with no blocks. */
export function modulesGiven(basis: Basis): string[] {
  const { catalog } = basis;
  const mapped = sourcesOf(basis).flatMap((source) => moduleKeysOf(source, catalog));
  return sortedSet(mapped.filter((key) => catalog.module.get(key)?.isActive));
}

function blocksInForce({ holdings }: Basis): Block[] {
  return blocksOf(holdings).filter((block) => block.inForceSince);
}

export function stops({ moduleKeys }: Block, moduleKey: string): boolean {
  return moduleKeys?.includes(moduleKey) ?? true;
}

/** What `resolve` finds that no catalog change can alter. It is stored beside the version, for SQL that cannot load a company. */
export interface Gates {
  takesFallback: boolean;
  grantedModuleKeys: string[];
  /** The whole company is blocked. */
  isBlocked: boolean;
  blockedModuleKeys: string[];
}

export function gatesOf(basis: Basis): Gates {
  const blocks = blocksInForce(basis);
  const grants = sourcesOf(basis).filter(({ kind }) => kind === 'grant');
  return {
    takesFallback: takesFallback(basis),
    grantedModuleKeys: sortedSet(grants.flatMap((grant) => moduleKeysOf(grant, basis.catalog))),
    isBlocked: blocks.some(({ moduleKeys }) => !moduleKeys),
    blockedModuleKeys: sortedSet(blocks.flatMap(({ moduleKeys }) => moduleKeys ?? [])),
  };
}

function toOwned(term: ProductTerm): OwnedProduct {
  return { key: term.key, status: statusOf(term), startsAt: term.startsAt, endsAt: term.endsAt };
}
