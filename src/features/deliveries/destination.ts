import type { Context } from '../../platform/context.ts';
import type { CoreEvent, Delivery } from '../../platform/events.ts';

export const DELIVERY_TIMEOUT_MS = 10_000;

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

/** A refusal that says how long to stay away. */
export class RetryLater extends Error {
  readonly seconds: number;

  constructor(message: string, seconds: number) {
    super(message);
    this.seconds = seconds;
  }
}
