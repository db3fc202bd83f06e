import type { components, operations } from './api.generated.ts';

type Schemas = components['schemas'];

type Frozen<Value> = { readonly [Key in keyof Value]: Frozen<Value[Key]> };

export type Entitlements = Frozen<Schemas['GetEntitlementsResult']>;
export type EntitlementsBatch = Schemas['GetEntitlementsBatchResult'];
export type Allowance = Schemas['GetAllowancesResult']['allowances'][number];
export type UsageInput = Schemas['UsageInput'];
export type UsageResult = Schemas['RecordUsageResult'];
export type UsageRefund = Schemas['RefundUsageResult'];
export type Schedule = Schemas['GetScheduleResult'];
export type ScheduleChange = Schemas['StartSubscriptionResult'];
export type Effects = NonNullable<ScheduleChange['effects']>;
export type Warning = Effects['warnings'][number];
export type Block = Schemas['CreateBlockResult'];
export type BlockInput = Schemas['BlockInput'];
export type TermsQuery = NonNullable<operations['ListTerms']['parameters']['query']>;
export type TermsPage = Schemas['ListTermsResult'];
export type Term = TermsPage['items'][number];
export type MoveHoldersInput = Schemas['MoveHoldersInput'];
export type HoldersMoved = Schemas['MovePackageHoldersResult'];

export interface OperationInputs {
  start: Schemas['StartSubscriptionInput'];
  change: Schemas['ChangeSubscriptionInput'];
  renew: Schemas['RenewSubscriptionInput'];
  cancel: Schemas['CancelSubscriptionInput'];
  pause: Schemas['PauseSubscriptionInput'];
  resume: Schemas['ResumeSubscriptionInput'];
  withdraw: Schemas['WithdrawSubscriptionInput'];
}

export type Failure = Schemas['Failure']['error'];
