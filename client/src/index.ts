// biome-ignore-all lint/performance/noBarrelFile: a package has one entry.
export { createClient } from './client.ts';
export type { TypedDocument } from './documents.ts';
export { type ConflictReason, CoreError, type ErrorCode } from './error.ts';
export type { Client, ClientOptions, OperationOptions, WriteOptions } from './interface.ts';
export type * from './types.ts';
export type { WebhookEvent } from './webhook-events.ts';
export { verifyWebhook } from './webhooks.ts';
