import type { TypedDocument } from './documents.ts';
import type { Connection } from './transport.ts';
import type * as Api from './types.ts';

export interface ClientOptions extends Connection {
  /** Answers checks from memory, while a stream from Core keeps that fresh. */
  cache?: boolean | { maxCompanies: number };
  /** Hears why the stream was lost. Checks ask Core until it is back. */
  onStreamError?(error: unknown): void;
}

export interface OperationOptions {
  /** To make a retry of your own safe too. The default is a new one for each call. */
  idempotencyKey?: string | undefined;
  /** The person behind the write, for the history and the audit log. */
  actor?: string | undefined;
  dryRun?: boolean;
  /** False sends the customer no mail. */
  notify?: boolean;
}

export type WriteOptions = Pick<OperationOptions, 'idempotencyKey' | 'actor'>;

export type Operation<Name extends keyof Api.OperationInputs> = (
  companyId: string,
  input?: Api.OperationInputs[Name],
  options?: OperationOptions,
) => Promise<Api.ScheduleChange>;

type Operations = { [Name in keyof Api.OperationInputs]: Operation<Name> };

/** Every method throws a `CoreError` when Core refuses or cannot answer. None guesses. */
export interface Client extends Operations {
  entitlements(companyId: string): Promise<Api.Entitlements>;
  hasModule(companyId: string, moduleKey: string): Promise<boolean>;
  /** Up to 100 companies, always from Core. */
  entitlementsBatch(companyIds: readonly string[]): Promise<Api.EntitlementsBatch>;
  allowances(companyId: string): Promise<Api.Allowance[]>;
  /** The key in the result is what `refundUsage` takes. */
  recordUsage(
    companyId: string,
    input: Api.UsageInput,
    options?: WriteOptions,
  ): Promise<Api.UsageResult & { idempotencyKey: string }>;
  refundUsage(companyId: string, idempotencyKey: string): Promise<Api.UsageRefund>;
  schedule(companyId: string): Promise<Api.Schedule>;
  /** In any status, newest first. */
  blocks(companyId: string): Promise<Api.Block[]>;
  createBlock(companyId: string, input: Api.BlockInput, options?: WriteOptions): Promise<Api.Block>;
  liftBlock(
    companyId: string,
    blockId: string,
    input?: { reason?: string | null },
    options?: WriteOptions,
  ): Promise<Api.Block>;
  /** One page. Send its `endCursor` as `after` for the next. */
  terms(query?: Omit<Api.TermsQuery, 'after'> & { after?: string | null }): Promise<Api.TermsPage>;
  /** Call it until `remaining` is 0. It has an idempotency key only if you give one. */
  moveHolders(
    packageId: string,
    input: Api.MoveHoldersInput,
    options?: Omit<OperationOptions, 'notify'>,
  ): Promise<Api.HoldersMoved>;
  /** A mutation is never retried, since GraphQL has no idempotency key. */
  graphql<Result = Record<string, unknown>, Variables = Record<string, unknown>>(
    document: TypedDocument<Result, Variables>,
    ...variables: Record<string, never> extends Variables ? [NoInfer<Variables>?] : [NoInfer<Variables>]
  ): Promise<Result>;
  /** Stops the stream and whatever is under way, so that the process can end. */
  close(): void;
}
