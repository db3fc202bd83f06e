import { DEMO_IDS, STORY_IDS } from '../../../seeds/demo-ids.ts';

/** The tabs that GraphiQL opens with. Each runs against the demo companies as it stands. */
export const EXAMPLES: { query: string }[] = [
  `# A page of companies, in one round trip. Try search: "theatre".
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
  `# What it will hold if nobody changes anything: a downgrade and an add-on are booked.
query Schedule {
  company(id: "${STORY_IDS.downgrading}") {
    displayName
    schedule {
      phases { key status quantity startsAt endsAt price { priceMinor currency } }
      bookings { id operation key at }
    }
  }
}`,
  `# Every seat is taken, and the tickets are nearly gone.
query Usage {
  company(id: "${STORY_IDS.outgrowing}") {
    displayName
    allowances { resource { name } used limit remaining periodEnd }
  }
}`,
  `# Why each module is on or off.
query Why {
  company(id: "${STORY_IDS.downgrading}") {
    moduleExplanations {
      module { key }
      isEnabled
      sources { origin { kind key } until }
      reason
      startsAt
    }
  }
}`,
  `# What happened, who did it and why.
query Activity {
  company(id: "${STORY_IDS.leaving}") {
    history(first: 10) {
      nodes { createdAt changeType entityKey changedBy reason payload }
    }
  }
}`,
  `# A dry run: the upgrade would withdraw the booked downgrade.
# To do it, call changeSubscription, with this answer's version as expectedVersion.
mutation Upgrade {
  previewChangeSubscription(
    companyId: "${STORY_IDS.downgrading}"
    input: { packageKey: "arena", periods: 1 }
  ) {
    entitlementVersion
    phases { key quantity startsAt paidUntil }
    withdrawn { operation key at }
  }
}`,
  `# A dry run. To do it, call cancelSubscription.
mutation Cancel {
  previewCancelSubscription(
    companyId: "${STORY_IDS.largest}"
    input: { at: "period_end", reason: "Closing for good" }
  ) {
    phases { key endsAt }
    bookings { operation key at }
  }
}`,
  `# A dry run of undoing a booked cancellation. To do it, call withdrawSubscription.
mutation Undo {
  previewWithdrawSubscription(companyId: "${STORY_IDS.leaving}", input: {}) {
    bookings { operation key at }
    withdrawn { operation key at }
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
  `# What the terms in force bring in each month, by currency.
query Revenue {
  dashboard {
    recurringRevenue { currency monthly }
    unpricedTerms
  }
}`,
  `# The ladder of packages, and who is on each.
query Catalog {
  packages {
    key
    priceMinor
    currency
    rules { resourceKey value perUnit }
    prices { billingInterval currency priceMinor region }
    isFallback
    modules { key }
    companies(first: 5) {
      totalCount
      nodes { displayName }
    }
  }
}`,
].map((query) => ({ query }));
