import type { components } from './api.generated.ts';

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
