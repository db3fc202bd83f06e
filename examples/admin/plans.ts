import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { ask } from './core.ts';
import type { Company } from './model.ts';
import * as documents from './operations.generated.ts';

/** An operation with its input fixed, so that what is confirmed is what was previewed. */
export interface Plan {
  preview(): Promise<documents.OutcomeFragment>;
  carryOut(reason: string): Promise<unknown>;
}

type Variables<Input> = { id: string; input: Input };

function planner<Input>(
  preview: TypedDocumentNode<{ outcome: documents.OutcomeFragment }, Variables<Input>>,
  real: TypedDocumentNode<unknown, Variables<Input>>,
): (company: Company, input: Input) => Plan {
  return ({ id, schedule }, fields) => {
    // The version is the one on the screen. If the company has changed since, Core refuses both calls.
    const input = { ...fields, expectedVersion: schedule.entitlementVersion, source: 'platform_admin' };
    return {
      preview: async () => (await ask(preview, { id, input })).outcome,
      carryOut: (reason) => ask(real, { id, input: { ...input, reason: reason || null } }),
    };
  };
}

export const planStart = planner(documents.PreviewStartDocument, documents.StartDocument);
export const planChange = planner(documents.PreviewChangeDocument, documents.ChangeDocument);
export const planCancel = planner(documents.PreviewCancelDocument, documents.CancelDocument);
export const planResume = planner(documents.PreviewResumeDocument, documents.ResumeDocument);
export const planWithdraw = planner(documents.PreviewWithdrawDocument, documents.WithdrawDocument);
