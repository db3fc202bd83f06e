interface DataOf {
  'entitlements.changed': {
    companyId: string;
    entitlementVersion: number;
    modulesGained: string[];
    modulesLost: string[];
  };
  'company.created': { companyId: string; status: string; createdSource: string };
  'company.status_changed': { companyId: string; previousStatus: string; status: string };
  'company.erased': { companyId: string };
  'catalog.changed': { entityType: string; id: string; key: string; action: 'created' | 'updated' | 'deleted' };
  'billing.difference_opened': {
    id: string;
    kind: string;
    provider: string;
    customerId: string;
    subscriptionId: string | null;
    companyId: string | null;
  };
}

/** A later Core may send other types too. */
export type WebhookEvent = {
  [Type in keyof DataOf]: { type: Type; timestamp: string; data: DataOf[Type] };
}[keyof DataOf];
