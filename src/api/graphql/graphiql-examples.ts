import { DEMO_IDS } from '../../../seeds/demo-ids.ts';

/** The tabs that GraphiQL opens with. Each runs against the demo companies as it stands. */
export const EXAMPLES: { query: string }[] = [
  `# A page of companies, in one round trip.
query CompanyBundles {
  companies(first: 10, orderBy: NAME_ASC) {
    totalCount
    nodes {
      displayName
      status
      addresses { city country }
      entitlements {
        entitlementVersion
        basePackage { name }
        addons { key status endsAt }
        enabledModules { key }
      }
      history(first: 3) {
        nodes { changeType entityKey createdAt }
      }
    }
  }
}`,
  `# What Auth asks on every access check.
query Owned {
  entitlements(companyId: "${DEMO_IDS.addonsOnly}") {
    hasBasic
    enabledModules { key name }
    entitlementVersion
    updatedAt
  }
}`,
  `# Run it twice: a repeat keeps the version.
mutation SellAddon {
  upsertCompanyAddon(
    companyId: "${DEMO_IDS.baseOnly}"
    input: { addonKey: "finance", status: ACTIVE, source: "platform_admin" }
  ) {
    entitlements { entitlementVersion enabledModules { key } }
  }
}`,
  `# Relations run both ways.
query Catalog {
  addons {
    key
    modules { key }
    companies(first: 5) {
      totalCount
      nodes { displayName }
    }
  }
}`,
].map((query) => ({ query }));
