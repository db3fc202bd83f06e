import { deepStrictEqual } from 'node:assert';
import { printTarget, race, ratios, type Work } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { call, type Server, startCore, startPostGraphile } from '../servers.ts';

export const CORE_BUNDLES = `query ($after: String, $search: String) {
  companies(first: 50, after: $after, search: $search) {
    pageInfo { hasNextPage endCursor }
    nodes {
      id displayName legalName status
      profile { website phone timezone }
      addresses { id type line1 city country isPrimary }
      socialLinks { platform url }
      documents { name url }
      businessUnits { id name code }
      entitlements {
        hasBasic entitlementVersion
        basePackage { key name modules { key } }
        addons { status endsAt addon { key name } }
        enabledModules { key name }
      }
      history(first: 5) { nodes { changeType entityKey createdAt } }
    }
  }
}`;

// It has no "in force" or "enabled modules", so it gets the active rows and their modules.
const POSTGRAPHILE_BUNDLES = `query ($after: Cursor) {
  companies: allCompanies(first: 50, after: $after, orderBy: [CREATED_AT_DESC, ID_DESC]) {
    pageInfo { hasNextPage endCursor }
    nodes {
      id displayName: name legalName status
      profile: companyProfileByCompanyId { website phone timezone }
      addresses: companyAddressesByCompanyIdList { id type address1 city country isPrimary }
      socialLinks: companySocialLinksByCompanyIdList { platform url }
      documents: companyDocumentsByCompanyIdList { name url }
      businessUnits: businessUnitsByCompanyIdList { id name code }
      entitlements: companyEntitlementVersionByCompanyId { entitlementVersion }
      base: companySubscriptionsByCompanyIdList(condition: { status: "active" }) {
        packageByPackageId { key name packageModulesByPackageIdList { moduleByModuleId { key name } } }
      }
      addons: companyAddonsByCompanyIdList(condition: { status: "active" }) {
        status endsAt addonByAddonId { key name addonModulesByAddonIdList { moduleByModuleId { key name } } }
      }
      history: entitlementHistoriesByCompanyIdList(first: 5, orderBy: CREATED_AT_DESC) { changeType entityKey createdAt }
    }
  }
}`;

interface Bundle {
  id: string;
  displayName: string;
  addresses: unknown[];
  businessUnits: unknown[];
  entitlements: { entitlementVersion: number };
}

export interface Bundles {
  companies: { pageInfo: { endCursor: string }; nodes: Bundle[] };
}

/** The first hundred pages: as requests to replay, and as the facts that they returned. */
export async function walkPages(
  server: Server,
  query: string,
  connections: number,
): Promise<{ work: Work; facts: unknown[] }> {
  const bodies: object[] = [];
  const facts: unknown[] = [];
  for (let after: string | null = null; bodies.length < Math.min(100, server.dataset.companies / 50); ) {
    const body: object = { query, variables: { after } };
    const { companies }: Bundles = await call(server, 'POST', '/graphql', body);
    bodies.push(body);
    for (const { id, displayName, addresses, businessUnits, entitlements } of companies.nodes) {
      facts.push([id, displayName, addresses.length, businessUnits.length, entitlements.entitlementVersion]);
    }
    after = companies.pageInfo.endCursor;
  }
  return { work: { path: '/graphql', bodies, connections }, facts };
}

export const bundles: Scenario = async ({ dataset, pace, use }) => {
  const core = await use(startCore(dataset));
  const postGraphile = await use(startPostGraphile(dataset));
  const ours = await walkPages(core, CORE_BUNDLES, 8);
  const theirs = await walkPages(postGraphile, POSTGRAPHILE_BUNDLES, 8);
  deepStrictEqual(ours.facts, theirs.facts);

  console.log('\nA page of 50 company bundles, 8 connections');
  const of = await race({ Core: [core, ours.work], PostGraphile: [postGraphile, theirs.work] }, pace);
  printTarget('throughput', ratios(of('Core'), of('PostGraphile')), { atLeast: 3 });
};
