import type { Context } from '../../platform/context.ts';
import type { CoreEvent } from '../../platform/events.ts';
import type { Uuid } from '../../platform/uuid.ts';

export const DELIVERY_TIMEOUT_MS = 10_000;

/** A queued job's payload. */
export interface Delivery {
  /** The same on every attempt, so that a receiver can drop repeats. */
  eventId: Uuid;
  event: CoreEvent;
}

/** Somewhere that events go. */
export interface Destination {
  /** Names its jobs, so it must not change between releases. */
  task: string;
  channel: 'webhook' | 'email';
  /** Safe to show and to log. */
  label: string;
  wants(event: CoreEvent): boolean;
  deliver(context: Context, delivery: Delivery, signal: AbortSignal): Promise<void>;
}

/** A refusal that trying again would not change. */
export class PermanentFailure extends Error {}
