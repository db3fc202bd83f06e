export const COMPANY_BUNDLES = `
query CompanyBundles($first: Int = 50, $after: String) {
  companies(first: $first, after: $after) {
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

export const FULL_COMPANY = {
  legalName: 'Harbour Live Pte Ltd',
  displayName: 'Harbour Live',
  status: 'active',
  createdSource: 'admin',
  metadata: { region: 'SG' },
  profile: {
    website: 'https://harbour.example',
    email: 'hello@harbour.example',
    phone: '+65 6000 0000',
    timezone: 'Asia/Singapore',
    industry: 'Entertainment',
    description: 'Concerts and tours',
    metadata: { preferredLanguage: 'en' },
  },
  addresses: [
    {
      type: 'primary',
      line1: '1 Quay Road',
      line2: 'Level 15',
      city: 'Singapore',
      state: 'Singapore',
      postalCode: '038888',
      country: 'Singapore',
      isPrimary: true,
    },
  ],
  socialLinks: [{ platform: 'instagram', label: 'Photos', url: 'https://social.example/harbour' }],
  documents: [
    {
      type: 'business_registration',
      name: 'Registration',
      storageKey: 'companies/harbour/registration.pdf',
      url: 'https://files.example/registration.pdf',
      mimeType: 'application/pdf',
      sizeBytes: 251004,
      metadata: { version: 1 },
    },
  ],
};
